import { useSyncExternalStore } from 'react';

/** A value that components can follow. */
export interface Store<State> {
  get: () => State;
  update: (change: Partial<State>) => void;
  /** A hook. Hydration starts from the first state, as the server did, whatever has arrived since. */
  useState: () => State;
}

export function createStore<State>(initial: State): Store<State> {
  const listeners = new Set<() => void>();
  let state = initial;
  const get = (): State => state;
  const subscribe = (listener: () => void): (() => void) => {
    listeners.add(listener);
    return () => listeners.delete(listener);
  };
  return {
    get,
    update(change) {
      state = { ...state, ...change };
      for (const listener of listeners) listener();
    },
    useState: () => useSyncExternalStore(subscribe, get, () => initial),
  };
}
