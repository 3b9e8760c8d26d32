// Compares two records of types (see type-record.js). What users receive may only narrow, what they supply may only
// widen, and the two swap in a parameter. The compiler's own test of assignability would let a removed optional field
// pass, and a narrowed parameter of a method.

const primitiveOf = (literal) => (/^"/.test(literal) ? "string" : /^-?\d/.test(literal) ? "number" : undefined);
/** For a list or a foreign type, the wider foreign types that take it. */
const SUPERTYPES = { Map: ["ReadonlyMap"], Set: ["ReadonlySet", "Iterable"], Array: ["ArrayLike", "Iterable"] };

function show(shape) {
  if (typeof shape === "string") return shape;
  if (shape.array) return `${shape.readonly ? "readonly " : ""}${show(shape.array)}[]`;
  return (
    shape.name ??
    shape.foreign ??
    shape.union?.map(show).join(" | ") ??
    (shape.tuple ? "a tuple" : shape.calls ? "a function" : "an object")
  );
}

/** The shapes of the exports, with their fields put back and each "@KEY" replaced by that shape. */
function link(record) {
  const copy = structuredClone(record);
  const shapes = new Map([...copy].filter(([key]) => !key.includes(".")));
  const resolve = (shape) =>
    typeof shape === "string" && shape.startsWith("@") ? resolve(shapes.get(shape.slice(1))) : shape;
  function replace(node) {
    for (const [key, part] of typeof node === "object" ? Object.entries(node) : []) {
      replace(part);
      node[key] = resolve(part);
    }
  }
  copy.forEach(replace);
  for (const [key, part] of copy) {
    const [, owner, field] = /^([^.]*)\.?(.*)/.exec(key);
    if (field && shapes.get(owner).fields) shapes.get(owner).fields[field] = part;
    if (!field && typeof part === "object" && !key.includes(" typeof ")) part.name = key.split(" ")[1];
  }
  return new Map([...shapes].map(([key, shape]) => [key, resolve(shape)]));
}

/** The shapes that users receive, and those that they supply, starting from the exported values. */
function usesOf(shapes) {
  const [received, supplied] = [new Set(), new Set()];
  function visit(node, side, other) {
    if (typeof node !== "object" || side.has(node)) return;
    side.add(node);
    for (const [key, part] of Object.entries(node))
      if (key === "takes") visit(part, other, side);
      else visit(part, side, other);
  }
  for (const [key, shape] of shapes) if (key.includes(" typeof ")) visit(shape, received, supplied);
  return { received, supplied };
}

/** A sentence for each export whose type has changed in a way that can break a program written against `released`. */
export function breakingChanges(released, present) {
  const [before, after] = [link(released), link(present)];
  const { received, supplied } = usesOf(before);
  const known = [new Map(), new Map()];
  const first = (items, fault) => items.reduce((found, item, k) => found ?? fault(item, k), undefined);
  const under = (step, fault) => fault && step + fault;

  /** The fault, as the steps that lead to it and a sentence; or nothing. `isOut` says that users receive the value. */
  function faultOf(old, now, isOut) {
    if (typeof old === "string" || typeof now === "string") return compare(old, now, isOut);
    const memo = known[Number(isOut)];
    const faults = memo.get(old) ?? memo.set(old, new Map()).get(old);
    // A pair that is met again inside itself is taken to fit.
    if (!faults.has(now)) faults.set(now, undefined).set(now, compare(old, now, isOut));
    return faults.get(now);
  }

  function memberFault(old, now, isOut) {
    if (!now) return " is gone";
    if (!old) return isOut || now.optional || now.rest ? undefined : " is new and required";
    if (isOut ? now.optional && !old.optional : old.optional && !now.optional)
      return isOut ? " may now be missing" : " is now required";
    return faultOf(old.type, now.type, isOut);
  }

  function signatureFault(old, now, isOut) {
    const fault = first([...Array(Math.max(old.takes.length, now.takes.length)).keys()], (k) =>
      under(`(parameter ${k + 1})`, memberFault(old.takes[k], now.takes[k], !isOut)),
    );
    return fault ?? under("(result)", faultOf(old.gives, now.gives, isOut));
  }

  function objectFault(old, now, isOut) {
    // A function may come to ask less of a value that the library itself made.
    const mayDrop = !isOut && received.has(old);
    const names = Object.keys({ ...(mayDrop ? {} : old.fields), ...now.fields });
    const fieldOf = ({ fields }, name) => (Object.hasOwn(fields, name) ? fields[name] : undefined);
    const indexFault = () => (now.index ? faultOf(old.index, now.index, isOut) : mayDrop ? undefined : " is gone");
    const overloadFault = (kind) =>
      first(old[kind] ?? [], (signature) => {
        const faults = (now[kind] ?? []).map((other) => signatureFault(signature, other, isOut));
        return faults.includes(undefined) ? undefined : (faults.at(-1) ?? " can no longer be called");
      });
    return (
      first(names, (name) => under(`.${name}`, memberFault(fieldOf(old, name), fieldOf(now, name), isOut))) ??
      under("[key]", old.index && indexFault()) ??
      first(["calls", "constructs"], overloadFault)
    );
  }

  function compare(old, now, isOut) {
    const [source, target] = isOut ? [now, old] : [old, now];
    const fit = (from, to) => (isOut ? faultOf(to, from, true) : faultOf(from, to, false));
    const changed = () => ` was ${show(old)}, and is ${show(now)}`;
    if (source === target || ["any", "unknown", "void"].includes(target) || ["any", "never"].includes(source)) return;
    /** Of the faults of several alternatives, one that lies inside an alternative, or else the whole change. */
    const deepest = (faults) => faults.find((fault) => fault && !fault.startsWith(" ")) ?? changed();
    if (source.union) {
      const faults = source.union.map((part) => fit(part, target));
      return faults.some(Boolean) ? deepest(faults) : undefined;
    }
    if (target.union) {
      const faults = target.union.map((part) => fit(source, part));
      return faults.includes(undefined) ? undefined : deepest(faults);
    }
    if (typeof source === "string") return primitiveOf(source) === target ? undefined : changed();
    if (source.fields && target.fields) return objectFault(old, now, isOut);
    const entries = source.tuple?.map(({ type }) => type) ?? (source.array && [source.array]);
    if (entries && !target.foreign && source.readonly && !target.readonly) return changed();
    if (entries && target.array)
      return under(
        "[]",
        first(entries, (entry) => fit(entry, target.array)),
      );
    if (source.tuple && target.tuple)
      return first([...(old.tuple.length > now.tuple.length ? old : now).tuple.keys()], (k) =>
        under(`[${k}]`, memberFault(old.tuple[k], now.tuple[k], isOut)),
      );
    const isTyped = /\dArray$/.test(source.foreign);
    const wider = SUPERTYPES[entries || isTyped ? "Array" : source.foreign] ?? [];
    if (!target.foreign || (source.foreign !== target.foreign && !wider.includes(target.foreign))) return changed();
    if (source.foreign === target.foreign || !(entries || isTyped))
      return first(source.of, (part, k) => fit(part, target.of[k]));
    return first(entries ?? ["number"], (entry) => fit(entry, target.of[0]));
  }

  return [...before].flatMap(([key, old]) => {
    if (!after.has(key)) return `${key} is gone`;
    const fault = (isOut) => under(key, faultOf(old, after.get(key), isOut));
    if (received.has(old) || supplied.has(old)) return fault(received.has(old)) ?? [];
    // No function names this type, so it may change in either way. The functions that are built on it have their own checks.
    return (fault(false) && fault(true)) ?? [];
  });
}
