import { seededRandom } from "@kantor/base";

/** The points of a product of lists; a seeded choice among them if there are more than `most`. */
export function productPoints(lists: readonly (readonly number[])[], most: number): number[][] {
  if (lists.reduce((total, list) => total * list.length, 1) <= most) {
    return lists.reduce((points: number[][], list) => points.flatMap((point) => list.map((x) => [...point, x])), [[]]);
  }
  const random = seededRandom(1);
  return Array.from({ length: most }, () => lists.map((list) => list[Math.floor(random() * list.length)]));
}
