import { Arg, Args, Ctx, FieldResolver, ID, Mutation, Query, Resolver, Root } from 'type-graphql';
import { backend } from '../../../../platform/access/rules.js';
import { isPresent } from '../../../../platform/collections.js';
import type { Connection } from '../../../../platform/subgraph/connection-types.js';
import type { Context } from '../../../../platform/subgraph/context.js';
import { Allow, doc, maybe } from '../../../../platform/subgraph/decorators.js';
import { loadChannel } from '../channels/queries.js';
import { NotificationChannel } from '../channels/types.js';
import { createRule, deleteRule, updateRule } from './manage.js';
import { listRules, loadRule } from './queries.js';
import {
  NotificationRule,
  NotificationRuleConnection,
  NotificationRuleCreateInput,
  NotificationRulePayload,
  NotificationRulesArgs,
  NotificationRuleUpdateInput,
} from './types.js';

@Resolver(() => NotificationRule)
export class RuleResolver {
  @Allow(backend('billing:read'))
  @Query(() => NotificationRule, maybe('A rule by its id.'))
  notificationRule(
    @Ctx() context: Context,
    @Arg('id', () => ID) id: string,
  ): Promise<NotificationRule | null> {
    return loadRule(context, id);
  }

  @Allow(backend('billing:read'))
  @Query(() => NotificationRuleConnection, doc('All rules, newest first.'))
  notificationRules(
    @Ctx() context: Context,
    @Args(() => NotificationRulesArgs) args: NotificationRulesArgs,
  ): Promise<Connection<NotificationRule>> {
    return listRules(context, args);
  }

  @FieldResolver(() => [NotificationChannel], doc('Where its notifications go.'))
  async channels(
    @Ctx() context: Context,
    @Root() { channelIds }: NotificationRule,
  ): Promise<NotificationChannel[]> {
    return (await Promise.all(channelIds.map((id) => loadChannel(context, id)))).filter(isPresent);
  }

  @Allow(backend('billing:write'))
  @Mutation(() => NotificationRulePayload, doc('Makes a rule.'))
  async notificationRuleCreate(
    @Ctx() { runtime }: Context,
    @Arg('input', () => NotificationRuleCreateInput) input: NotificationRuleCreateInput,
  ): Promise<NotificationRulePayload> {
    return { notificationRule: await createRule(runtime, input) };
  }

  @Allow(backend('billing:write'))
  @Mutation(() => NotificationRulePayload, doc('Changes a rule.'))
  async notificationRuleUpdate(
    @Ctx() { runtime }: Context,
    @Arg('input', () => NotificationRuleUpdateInput) input: NotificationRuleUpdateInput,
  ): Promise<NotificationRulePayload> {
    return { notificationRule: await updateRule(runtime, input) };
  }

  @Allow(backend('billing:write'))
  @Mutation(() => NotificationRulePayload, doc('Deletes a rule. What it has queued is still delivered.'))
  async notificationRuleDelete(
    @Ctx() { runtime }: Context,
    @Arg('id', () => ID) id: string,
  ): Promise<NotificationRulePayload> {
    return { notificationRule: await deleteRule(runtime, id) };
  }
}
