interface Store<Key, Value> {
  has(key: Key): boolean;
  get(key: Key): Value | undefined;
  set(key: Key, value: Value): unknown;
}

/** The stored value for a key, computed on first use. `undefined` is a value like any other. */
export function cached<Key, Value>(
  store: Store<Key, Value>,
  key: Key,
  compute: () => Value,
): Value {
  const known = store.get(key);
  if (known !== undefined || store.has(key)) return known as Value;
  const value = compute();
  store.set(key, value);
  return value;
}

/** Remembers a function's result for as long as its first argument lives. */
export function memoize<Key extends object, Rest extends unknown[], Value>(
  compute: (key: Key, ...rest: Rest) => Value,
): (key: Key, ...rest: Rest) => Value {
  const store = new WeakMap<Key, Value>();
  return (key, ...rest) => cached(store, key, () => compute(key, ...rest));
}

/** The same, for a pair of arguments. */
export function memoizeBy<Owner extends object, Key extends object, Value>(
  compute: (owner: Owner, key: Key) => Value,
): (owner: Owner, key: Key) => Value {
  const getOwn = memoize((owner: Owner) => memoize((key: Key) => compute(owner, key)));
  return (owner, key) => getOwn(owner)(key);
}

/** Puts off a computation until its first use. */
export function once<Value>(compute: () => Value): () => Value {
  let known: { readonly value: Value } | undefined;
  return () => (known ??= { value: compute() }).value;
}

let passStores: (Map<object, unknown> | undefined)[] = [];
let passStoreCount = 0;

/**
 * The same, until `forgetPass`, for results that hold syntax nodes. V8's quick collections keep the
 * values of a `WeakMap` or of a cleared `Map`, and would move every file's tree to the old heap.
 */
export function memoizeInPass<Key extends object, Rest extends unknown[], Value>(
  compute: (key: Key, ...rest: Rest) => Value,
): (key: Key, ...rest: Rest) => Value {
  const index = passStoreCount++;
  return (key, ...rest) =>
    cached((passStores[index] ??= new Map()), key, () => compute(key, ...rest)) as Value;
}

export function forgetPass(): void {
  passStores = [];
}

export type InPass = <Value>(work: () => Value) => Value;

/** A pass that can be left and taken up again, for a file that is worked on in turns with others. */
export function createSeparatePass(): InPass {
  const own: typeof passStores = [];
  return (work) => {
    passStores = own;
    try {
      return work();
    } finally {
      forgetPass();
    }
  };
}

export function addTo<Key, Value>(groups: Map<Key, Value[]>, key: Key, value: Value): void {
  const group = groups.get(key);
  if (group) group.push(value);
  else groups.set(key, [value]);
}

export function groupBy<Key, Value>(
  values: readonly Value[],
  keyOf: (value: Value) => Key,
): Map<Key, Value[]> {
  const groups = new Map<Key, Value[]>();
  for (const value of values) addTo(groups, keyOf(value), value);
  return groups;
}
