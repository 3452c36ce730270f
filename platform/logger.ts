import { type DestinationStream, type Logger, pino } from 'pino';

export type { Logger };

/** JSON lines on standard error, which leaves standard output to what a command prints. */
export function createLogger(level: string, destination: DestinationStream = process.stderr): Logger {
  return pino({ level, formatters: { level: (label) => ({ level: label }) } }, destination);
}
