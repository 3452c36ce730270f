import { compare, getOrCreate } from '../collections.js';

/**
 * Locks that guard the same sort of thing, such as one for each customer. A transaction takes locks in
 * rising order of rank. "Locks" in docs/architecture.md lists every kind.
 */
export class LockKind {
  constructor(
    readonly name: string,
    readonly rank: number,
  ) {}

  of(key: string): Lock {
    return { kind: this, name: `${this.name}:${key}` };
  }
}

export interface Lock {
  readonly kind: LockKind;
  /** It is stored, and replicas of other releases lock by it too, so it must never change. */
  readonly name: string;
}

/** A lock that is the only one of its kind. */
export function singleLock(name: string, rank: number): Lock {
  return { kind: new LockKind(name, rank), name };
}

/** One lock, or any lock of a kind where the code can't tell which. */
export type NeededLock = Lock | LockKind;

/** The locks of one transaction. They are tracked on SQLite too, so that a test there finds a missing one. */
export class HeldLocks {
  private readonly names = new Map<LockKind, Set<string>>();
  private highest: Lock | undefined;

  constructor(private readonly checksOrder: boolean) {}

  has(needed: NeededLock): boolean {
    if (needed instanceof LockKind) return this.names.has(needed);
    return this.names.get(needed.kind)?.has(needed.name) ?? false;
  }

  /** Records the locks, and gives those that are new, in the order in which to take them. */
  add(locks: readonly Lock[]): Lock[] {
    const added: Lock[] = [];
    for (const lock of locks.toSorted(inLockOrder)) {
      if (this.has(lock)) continue;
      if (!this.highest || lock.kind.rank >= this.highest.kind.rank) this.highest = lock;
      else if (this.checksOrder)
        throw new Error(`The lock ${lock.name} must be taken before ${this.highest.name}.`);
      getOrCreate(this.names, lock.kind, () => new Set()).add(lock.name);
      added.push(lock);
    }
    return added;
  }
}

function inLockOrder(left: Lock, right: Lock): number {
  return left.kind.rank - right.kind.rank || compare(left.name, right.name);
}
