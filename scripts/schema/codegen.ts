import { generate, loadContext } from '@graphql-codegen/cli';

/** The typed operations that `codegen.yml` describes, by path. It reads the schema files on disk. */
export async function operationFiles(): Promise<Map<string, string>> {
  const context = await loadContext('codegen.yml');
  context.updateConfig({ silent: true });
  const outputs = (await generate(context, false)) as { filename: string; content: string }[];
  return new Map(outputs.map(({ filename, content }) => [filename, content]));
}
