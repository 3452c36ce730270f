import { Args, Ctx, FieldResolver, Query, Resolver, Root } from 'type-graphql';
import { backend } from '../../../platform/access/rules.js';
import type { Connection } from '../../../platform/subgraph/connection-types.js';
import type { Context } from '../../../platform/subgraph/context.js';
import { Allow, doc, maybe } from '../../../platform/subgraph/decorators.js';
import { SearchArgs } from '../base-types.js';
import { loadOrganization } from '../organizations/queries.js';
import { Organization } from '../organizations/types.js';
import { listDomains } from './queries.js';
import { Domain, DomainConnection, DomainsArgs } from './types.js';

type Page = Promise<Connection<Domain>> | null;

@Resolver(() => Domain)
export class DomainResolver {
  @Allow(backend('identity:read'))
  @Query(() => DomainConnection, doc("All organizations' domains, newest first."))
  domains(@Ctx() context: Context, @Args(() => DomainsArgs) args: DomainsArgs): Page {
    return listDomains(context, args);
  }

  @FieldResolver(() => Organization, maybe('The organization that claimed it.'))
  organization(@Ctx() context: Context, @Root() domain: Domain): Promise<Organization | null> {
    return loadOrganization(context, domain.organizationId);
  }
}

@Resolver(() => Organization)
export class OrganizationDomainsResolver {
  @FieldResolver(
    () => DomainConnection,
    maybe('Its domains, newest first. Null for members who are not admins.'),
  )
  domains(
    @Ctx() context: Context,
    @Root() organization: Organization,
    @Args(() => SearchArgs) args: SearchArgs,
  ): Page {
    return listDomains(context, { ...args, organizationId: organization.id });
  }
}
