/** The value kept under `key`, made on first use. */
export function remember<K, V>(
  store: { get(key: K): V | undefined; set(key: K, value: V): unknown },
  key: K,
  make: () => V,
): V {
  let value = store.get(key);
  if (value === undefined) store.set(key, (value = make()));
  return value;
}

/** A function that runs `make` once, when first called. */
export function lazy<V>(make: () => V): () => V {
  let value: V | undefined;
  return () => (value ??= make());
}
