import { useContext, useEffect, useState } from 'react';
import type { Operation } from '../../client/index.js';
import { RevisionContext, useSession } from './session.js';

/** With neither data nor an error, it is loading. */
export interface Remote<Data> {
  data?: Data;
  error?: string;
  reload: () => void;
}

function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Runs again when its variables change or something happens. Old data stays in view meanwhile. */
export function useQuery<Data, Variables>(
  operation: Operation<Data, Variables>,
  variables: NoInfer<Variables>,
): Remote<Data> {
  const { client } = useSession();
  const revision = useContext(RevisionContext);
  const [reloads, setReloads] = useState(0);
  const [state, setState] = useState<{ data?: Data; error?: string }>({});

  useEffect(() => {
    let isCurrent = true;
    client.request(operation, variables).then(
      (data) => isCurrent && setState({ data }),
      (error: unknown) => isCurrent && setState({ error: messageOf(error) }),
    );
    return () => void (isCurrent = false);
  }, [client, operation, JSON.stringify(variables), revision, reloads]);

  return { ...state, reload: () => setReloads((count) => count + 1) };
}

export function useSubscription<Data, Variables>(
  operation: Operation<Data, Variables>,
  variables: NoInfer<Variables>,
): Remote<Data> {
  const { client } = useSession();
  const [reloads, setReloads] = useState(0);
  const [state, setState] = useState<{ data?: Data; error?: string }>({});

  useEffect(
    () =>
      client.watch(operation, variables, (data) => setState({ data }), {
        onError: ({ message }) => setState((before) => ({ ...before, error: message })),
      }),
    [client, operation, JSON.stringify(variables), reloads],
  );

  return { ...state, reload: () => setReloads((count) => count + 1) };
}

export interface Action<Variables, Result> {
  /** Gives null if it failed, and `error` then says why. */
  run: (variables: Variables) => Promise<Result | null>;
  isBusy: boolean;
  error?: string;
}

/** For a mutation whose one field has the alias `result`. */
export function useMutation<Result extends { userErrors: { message: string }[] }, Variables>(
  operation: Operation<{ result: Result }, Variables>,
): Action<Variables, Result> {
  const { client } = useSession();
  const [state, setState] = useState<{ isBusy: boolean; error?: string }>({ isBusy: false });

  async function run(variables: Variables): Promise<Result | null> {
    setState({ isBusy: true });
    try {
      const { result } = await client.request(operation, variables);
      if (result.userErrors.length > 0)
        throw new Error(result.userErrors.map(({ message }) => message).join(' '));
      setState({ isBusy: false });
      return result;
    } catch (error) {
      setState({ isBusy: false, error: messageOf(error) });
      return null;
    }
  }

  return { ...state, run };
}

/** The value once it has stopped changing, so that typing does not send a query for each key. */
export function useSettled<Value>(value: Value): Value {
  const [settled, setSettled] = useState(value);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(value), 200);
    return () => clearTimeout(timer);
  }, [value]);
  return settled;
}

export interface Paging {
  after: string | null;
  next: (cursor: string) => void;
  previous: (() => void) | null;
}

/** Goes back to the first page whenever one of `filters` changes. */
export function usePaging(...filters: unknown[]): Paging {
  const filterKey = JSON.stringify(filters);
  const [state, setState] = useState({ filterKey, trail: [] as string[] });
  const trail = state.filterKey === filterKey ? state.trail : [];
  return {
    after: trail.at(-1) ?? null,
    next: (cursor) => setState({ filterKey, trail: [...trail, cursor] }),
    previous: trail.length > 0 ? () => setState({ filterKey, trail: trail.slice(0, -1) }) : null,
  };
}
