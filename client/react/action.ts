import { useRef, useState } from 'react';
import { useShared } from './context.js';

export interface Action {
  /** Does nothing while the last work is under way, so that a double click counts once. It never rejects. */
  run: (work: () => Promise<unknown>) => Promise<void>;
  isBusy: boolean;
  error?: Error;
}

export function useAction(): Action {
  const { session } = useShared();
  const isRunning = useRef(false);
  const [state, setState] = useState<{ isBusy: boolean; error?: Error; of?: unknown }>({ isBusy: false });

  async function run(work: () => Promise<unknown>): Promise<void> {
    if (isRunning.current) return;
    isRunning.current = true;
    setState({ isBusy: true });
    const error = await work().then(
      () => undefined,
      (failure: Error) => failure,
    );
    isRunning.current = false;
    setState({ isBusy: false, error, of: session });
  }

  return { run, isBusy: state.isBusy, error: state.of === session ? state.error : undefined };
}
