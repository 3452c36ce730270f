import { rejection } from '../../../platform/errors.js';
import type { Context } from '../../../platform/subgraph/context.js';

export function createPortal(_context: Context, _input: unknown): Promise<string> {
  throw rejection('NOT_CONFIGURED', null, 'No seller is connected.');
}
