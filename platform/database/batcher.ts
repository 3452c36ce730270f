import { setImmediate as nextTurn } from 'node:timers/promises';
import { RequestError } from '../errors.js';
import { isTransient } from './errors.js';

interface Waiting<Input, Output> {
  input: Input;
  resolve: (output: Output) => void;
  reject: (error: unknown) => void;
}

export interface BatcherLimits {
  batchSize: number;
  waiting: number;
}

/** Lets inputs that arrive while one batch is being written share the next batch, and so its commit. */
export class Batcher<Input, Output> {
  private readonly queue: Waiting<Input, Output>[] = [];
  private isDraining = false;

  /** `handle` gives one output for each input, in order. */
  constructor(
    private readonly handle: (inputs: Input[]) => Promise<Output[]>,
    private readonly limits: BatcherLimits,
  ) {}

  submit(input: Input): Promise<Output> {
    if (this.queue.length >= this.limits.waiting) {
      return Promise.reject(
        new RequestError('UNAVAILABLE', 'Too many writes are waiting. Try again shortly.'),
      );
    }
    return new Promise((resolve, reject) => {
      this.queue.push({ input, resolve, reject });
      if (!this.isDraining) void this.drain();
    });
  }

  private async drain(): Promise<void> {
    this.isDraining = true;
    while (this.queue.length > 0) {
      await nextTurn();
      await this.settle(this.queue.splice(0, this.limits.batchSize));
    }
    this.isDraining = false;
  }

  private async settle(batch: Waiting<Input, Output>[]): Promise<void> {
    try {
      const outputs = await this.handle(batch.map(({ input }) => input));
      outputs.forEach((output, index) => batch[index]?.resolve(output));
    } catch (error) {
      if (batch.length === 1 || isTransient(error)) for (const { reject } of batch) reject(error);
      // One bad input must not fail its neighbours.
      else for (const waiting of batch) await this.settle([waiting]);
    }
  }
}
