import { createHash, timingSafeEqual } from 'node:crypto';
import { ApolloServer } from '@apollo/server';
import { ApolloServerPluginInlineTraceDisabled } from '@apollo/server/plugin/disabled';
import { startStandaloneServer } from '@apollo/server/standalone';
import { buildSubgraphSchema } from '@apollo/subgraph';
import { GraphQLError, parse } from 'graphql';

/** The part of `x-tollgraph-caller` that this subgraph uses. */
interface Caller {
  kind: 'anonymous' | 'user' | 'customer' | 'backend';
  userId?: string;
  activeOrganizationId?: string | null;
}

export interface Project {
  organizationId: string;
  slug: string;
  name: string;
  creatorId: string;
}

interface Context {
  caller: Caller;
}

interface Options {
  sdl: string;
  secret: string;
  port: number;
  /** Stands in for your database. */
  projects?: Project[];
}

export async function startProjects({
  sdl,
  secret,
  port,
  projects = [],
}: Options): Promise<{ url: string; stop(): Promise<void> }> {
  const find = (organizationId: unknown, slug: string): Project | undefined =>
    projects.find((project) => project.organizationId === organizationId && project.slug === slug);

  const resolvers = {
    // The gateway asks only about organizations that the caller may see, so these need no check.
    Organization: {
      projects: ({ id }: { id: string }) => projects.filter(({ organizationId }) => organizationId === id),
      projectsTitle: ({ name }: { name: string | null }) => `Projects of ${name ?? 'your team'}`,
    },
    Project: {
      __resolveReference: ({ organizationId, slug }: Pick<Project, 'organizationId' | 'slug'>) =>
        find(organizationId, slug),
      organization: ({ organizationId }: Project) => ({ id: organizationId }),
      createdBy: ({ creatorId }: Project) => ({ id: creatorId }),
      ssoUrl: ({ organizationId, slug }: Project) =>
        `https://sso.example.com/${encodeURIComponent(organizationId)}/${encodeURIComponent(slug)}`,
    },
    // Who may use a root field is for the subgraph to decide.
    Query: {
      project: (_: unknown, { slug }: { slug: string }, { caller }: Context) =>
        find(caller.activeOrganizationId, slug),
    },
    Mutation: {
      projectCreate(
        _: unknown,
        { slug, name }: { slug: string; name: string },
        { caller }: Context,
      ): Project {
        const { activeOrganizationId: organizationId, userId: creatorId } = caller;
        if (!organizationId || !creatorId) throw refusal('FORBIDDEN', 'Choose an organization first.');
        if (find(organizationId, slug)) throw refusal('CONFLICT', 'That slug is taken.');
        const project = { organizationId, slug, name, creatorId };
        projects.push(project);
        return project;
      },
    },
  };

  const server = new ApolloServer<Context>({
    schema: buildSubgraphSchema([{ typeDefs: parse(sdl), resolvers }]),
    plugins: [ApolloServerPluginInlineTraceDisabled()],
    includeStacktraceInErrorResponses: false,
    stopOnTerminationSignals: false,
  });
  const { url } = await startStandaloneServer(server, {
    listen: { host: '127.0.0.1', port },
    context({ req: { headers } }) {
      // Without the secret, anyone who can reach this port could claim to be any caller.
      if (!timingSafeEqual(digest(String(headers['x-tollgraph-secret'])), digest(secret)))
        throw new GraphQLError('The secret is wrong.', { extensions: { http: { status: 401 } } });
      const caller = JSON.parse(String(headers['x-tollgraph-caller'] ?? '{"kind":"anonymous"}')) as Caller;
      return Promise.resolve({ caller });
    },
  });
  return { url: `${url}graphql`, stop: () => server.stop() };
}

/** The gateway shows an error to the caller only if it has a code. */
function refusal(code: string, message: string): GraphQLError {
  return new GraphQLError(message, { extensions: { code } });
}

function digest(text: string): Buffer {
  return createHash('sha256').update(text).digest();
}
