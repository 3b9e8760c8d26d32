/** A binary tree over boxes, halved by count, so that its depth is logarithmic however the boxes are graded. */
export interface BoxTree {
  /** The lower corner, then the upper. */
  readonly box: Float64Array;
  readonly halves: BoxTree[];
  /** The boxes of a leaf. */
  readonly members: Int32Array;
}

const LEAF = 8;

/** Reorders `members` so that none in the first half has a greater key than any in the second (Hoare's selection). */
function splitAtMedian(members: Int32Array, key: (member: number) => number): void {
  const middle = members.length >> 1;
  for (let low = 0, high = members.length - 1; low < high;) {
    const pivot = key(members[middle]);
    let i = low;
    let j = high;
    while (i <= j) {
      while (key(members[i]) < pivot) i++;
      while (key(members[j]) > pivot) j--;
      if (i > j) break;
      const kept = members[i];
      members[i++] = members[j];
      members[j--] = kept;
    }
    if (j < middle) low = i;
    if (middle < i) high = j;
  }
}

/** `boxes` holds each member's lower corner, then its upper. The tree is over all of them, or over a `part`. */
export function buildBoxTree(d: number, boxes: Float64Array, part?: Int32Array): BoxTree {
  const members = part ?? new Int32Array(boxes.length / (2 * d)).map((_, i) => i);
  const box = new Float64Array(2 * d);
  let axis = 0;
  let mostLayers = 0;
  for (let a = 0; a < d; a++) {
    let low = Infinity;
    let high = -Infinity;
    let widths = 0;
    for (const member of members) {
      low = Math.min(low, boxes[2 * d * member + a]);
      high = Math.max(high, boxes[2 * d * member + d + a]);
      widths += boxes[2 * d * member + d + a] - boxes[2 * d * member + a];
    }
    box[a] = low;
    box[d + a] = high;
    if ((high - low) / widths > mostLayers) [axis, mostLayers] = [a, (high - low) / widths];
  }
  if (members.length <= LEAF) return { box, halves: [], members };
  splitAtMedian(members, (member) => boxes[2 * d * member + axis] + boxes[2 * d * member + d + axis]);
  const halves = [members.subarray(0, members.length >> 1), members.subarray(members.length >> 1)];
  return { box, halves: halves.map((half) => buildBoxTree(d, boxes, half)), members };
}

function holds(boxes: Float64Array, start: number, point: ArrayLike<number>, slack: ArrayLike<number>): boolean {
  const d = point.length;
  for (let a = 0; a < d; a++) {
    if (!(point[a] >= boxes[start + a] - slack[a] && point[a] <= boxes[start + d + a] + slack[a])) return false;
  }
  return true;
}

/** Calls `visit` for the boxes within `slack` of the point, until it returns true. */
export function someBox(
  tree: BoxTree,
  boxes: Float64Array,
  point: ArrayLike<number>,
  slack: ArrayLike<number>,
  visit: (member: number) => boolean,
): boolean {
  if (!holds(tree.box, 0, point, slack)) return false;
  if (tree.halves.length > 0) return tree.halves.some((half) => someBox(half, boxes, point, slack, visit));
  return tree.members.some((member) => holds(boxes, 2 * point.length * member, point, slack) && visit(member));
}
