import type { Connection } from '../../../../platform/subgraph/connection-types.js';
import { type Context, rowLoader } from '../../../../platform/subgraph/context.js';
import { loadPage } from '../../../../platform/subgraph/pages.js';
import { rules } from './tables.js';
import type { NotificationRule, NotificationRulesArgs } from './types.js';

// Only root fields for billing's scopes lead to a rule.

export const loadRule = rowLoader(rules, 'id');

export function listRules(
  context: Context,
  args: NotificationRulesArgs,
): Promise<Connection<NotificationRule>> {
  return loadPage(context, args, {
    table: rules,
    where: { type: args.type ?? undefined },
    orderBy: { id: 'DESC' },
    toNode: (row) => row,
  });
}
