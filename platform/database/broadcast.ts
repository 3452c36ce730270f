export type Hear = (message: string) => void;

/** Carries short messages to every process that shares it, the sender too. A message may be lost. */
export interface Broadcast {
  send(message: string): Promise<unknown>;
  stop(): Promise<void> | void;
}
