import { composeServices, compositionHasErrors } from '@theguild/federation-composition';
import { parse } from 'graphql';

export interface Composition {
  supergraphSdl: string;
  /** What callers see: the supergraph without its federation parts and internal fields. */
  apiSdl: string;
}

export function compose(subgraphs: readonly { name: string; sdl: string; url?: string }[]): Composition {
  const result = composeServices(
    subgraphs.map(({ name, sdl, url }) => ({ name, url, typeDefs: parse(sdl) })),
  );
  if (compositionHasErrors(result)) {
    throw new Error(
      ['The subgraphs do not compose:', ...result.errors.map(({ message }) => `- ${message}`)].join('\n'),
    );
  }
  return { supergraphSdl: result.supergraphSdl, apiSdl: result.publicSdl };
}
