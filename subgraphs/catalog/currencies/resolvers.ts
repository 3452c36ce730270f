import { Query, Resolver } from 'type-graphql';
import { anyone } from '../../../platform/access/rules.js';
import { Allow, doc } from '../../../platform/subgraph/decorators.js';
import { listCurrencies } from './queries.js';
import { Currency } from './types.js';

@Resolver()
export class CurrencyResolver {
  @Allow(anyone)
  @Query(() => [Currency], doc('The currencies that prices can be set in, by code.'))
  currencies(): Currency[] {
    return listCurrencies();
  }
}
