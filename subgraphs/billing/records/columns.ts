import { ArgsType, Field } from 'type-graphql';
import { instant, key, nullable, word } from '../../../platform/database/columns.js';
import type { Origin } from '../../../platform/ids.js';
import { PageArgs } from '../../../platform/subgraph/connection-types.js';
import { maybe } from '../../../platform/subgraph/decorators.js';
import { ProviderEnum } from '../../../platform/subgraph/shared-types.js';

/** What subscriptions, invoices and payments have in common, whether they are mirrored or native. */
export const recordColumns = {
  id: key(),
  provider: word<Origin>(),
  customerKey: key(),
  /** The provider's account that a mirrored record is billed to. */
  accountId: nullable(key()),
  /** 0 while the provider has not said. */
  createdAt: instant(),
};

export const RECORD_INDEXES = [
  ['customerKey', 'createdAt', 'id'],
  ['createdAt', 'id'],
  ['accountId'],
] as const;

export const NEWEST_FIRST = { createdAt: 'DESC', id: 'DESC' } as const;

@ArgsType()
export class RecordArgs extends PageArgs {
  @Field(() => ProviderEnum, maybe('Only those from this provider.'))
  provider?: Origin | null;
}
