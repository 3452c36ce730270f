// A bare Apollo Server that answers an entitlement check with a constant.
import { ApolloServer } from '@apollo/server';
import { ALLOWANCE } from '../data/calls.js';
import { listenWithApollo } from './apollo-http.js';

const apollo = new ApolloServer({
  typeDefs: `type Query { entitlement(customerKey: String!, featureKey: String!): Entitlement }
             type Entitlement { hasAccess: Boolean! balance: String usage: String }`,
  resolvers: { Query: { entitlement: () => ({ hasAccess: true, balance: String(ALLOWANCE), usage: '0' }) } },
});
await listenWithApollo(apollo, () => Promise.resolve({}));
