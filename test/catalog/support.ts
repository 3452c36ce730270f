export const APPLY = `mutation ($document: JSON!, $dryRun: Boolean) {
  catalogApply(document: $document, dryRun: $dryRun) {
    changes { kind key action version differences { path before after } }
    userErrors { code field message }
  }
}`;

/** Applies a document that must be accepted, and gives what changed. */
export async function applyCatalog(server, document, dryRun = false) {
  return (await server.mutate(APPLY, { document, dryRun })).changes;
}
