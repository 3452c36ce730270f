import { limitExceeded, limitSettings } from '../../platform/config/limits.js';
import { badInput } from '../../platform/errors.js';
import { nestsDeeperThan, parseJson } from '../../platform/json.js';
import type { Runtime } from '../../platform/runtime/runtime.js';

export type SizeLimit = 'webhookBytes' | 'requestBytes' | 'usageBatchBytes';

declare module 'fastify' {
  interface FastifyContextConfig {
    sizeLimit?: SizeLimit;
  }
}

/** Route options that bound a body, and let its refusal name the limit. */
export function bodyLimit(
  runtime: Runtime,
  sizeLimit: SizeLimit,
): { bodyLimit: number; config: { sizeLimit: SizeLimit } } {
  return { bodyLimit: runtime.settings.read(limitSettings)[sizeLimit], config: { sizeLimit } };
}

export function checkJsonDepth(runtime: Runtime, text: string): void {
  const { jsonDepth } = runtime.settings.read(limitSettings);
  if (nestsDeeperThan(text, jsonDepth))
    throw limitExceeded(limitSettings.jsonDepth, `The JSON nests deeper than the limit of ${jsonDepth}`);
}

/** Parses a body from outside, keeping every digit of its numbers. */
export function readJson(runtime: Runtime, text: string): unknown {
  checkJsonDepth(runtime, text);
  try {
    return parseJson(text.startsWith('\uFEFF') ? text.slice(1) : text);
  } catch (error) {
    // The parser's own message can quote the body, so only its position is passed on.
    const position = /position (\d+)/.exec(String(error))?.[1];
    throw badInput(`The body is not valid JSON${position ? ` at character ${position}` : ''}.`);
  }
}
