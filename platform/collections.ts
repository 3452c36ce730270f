export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) getOrCreate(groups, keyOf(item), () => []).push(item);
  return groups;
}

interface Dictionary<Key, Value> {
  get(key: Key): Value | undefined;
  set(key: Key, value: Value): unknown;
}

export function getOrCreate<Key, Value>(
  map: Dictionary<Key, Value>,
  key: Key,
  create: () => NoInfer<Value>,
): Value {
  let value = map.get(key);
  if (value === undefined) map.set(key, (value = create()));
  return value;
}

export function chunksOf<Item>(items: readonly Item[], size: number): Item[][] {
  const chunks: Item[][] = [];
  for (let start = 0; start < items.length; start += size) chunks.push(items.slice(start, start + size));
  return chunks;
}

export function unique<Item>(items: Iterable<Item>): Item[] {
  return [...new Set(items)];
}

export function isPresent<Value>(value: Value): value is NonNullable<Value> {
  return value != null;
}

/** Orders by code unit, which is the same on every machine, unlike `localeCompare`. */
export function compare<Value extends string | number>(left: Value, right: Value): number {
  return left < right ? -1 : left > right ? 1 : 0;
}

/** Sets of listeners by key. A key costs nothing once its last listener has left. */
export class KeyedListeners<Listener> {
  private readonly byKey = new Map<string, Set<Listener>>();

  add(keys: readonly string[], listener: Listener): () => void {
    for (const key of keys) getOrCreate(this.byKey, key, () => new Set()).add(listener);
    return () => {
      for (const key of keys) {
        const listeners = this.byKey.get(key);
        if (listeners?.delete(listener) && listeners.size === 0) this.byKey.delete(key);
      }
    };
  }

  of(key: string): Iterable<Listener> {
    return this.byKey.get(key) ?? [];
  }

  get keyCount(): number {
    return this.byKey.size;
  }
}
