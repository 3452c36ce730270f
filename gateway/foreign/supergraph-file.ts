import { readFileSync } from 'node:fs';
import { messageOf } from '../../platform/errors.js';
import { packageFile } from '../../platform/package-files.js';
import { decodeText, sha256 } from '../../platform/text.js';
import { composedSdl, OWN_NAMES, TOLLGRAPH } from '../federation/schema-files.js';

const ANY_COMMAND = 'tollgraph schema compose --subgraph <name>=<file>@<url> --output <file>';

/** The version, and a digest of our subgraphs, since two builds of one version can differ. */
function ownEdition(): string {
  const { version } = JSON.parse(readFileSync(packageFile('package.json'), 'utf8')) as { version: string };
  const sdl = OWN_NAMES.map(composedSdl).join('').replaceAll('\r\n', '\n');
  return `${version} (schema ${sha256(sdl).slice(0, 16)})`;
}

/** A standard supergraph, under comments that say which Tollgraph it is for and how to make it again. */
export function stamped(supergraphSdl: string, command: string): string {
  return `# Composed for Tollgraph ${ownEdition()}\n# Command: ${command}\n\n${supergraphSdl.trim()}\n`;
}

/** Completes the sentence "The file …". Null for a supergraph that this Tollgraph can serve. */
export function misfitOf(text: string): string | null {
  const edition = /^# Composed for Tollgraph (.*?)\s*$/m.exec(text)?.[1];
  if (edition === ownEdition()) return null;
  const command = /^# Command: (.*?)\s*$/m.exec(text)?.[1] ?? ANY_COMMAND;
  return edition === undefined
    ? `was not composed by Tollgraph. Run \`${command}\``
    : `was composed for Tollgraph ${edition}, and this is ${ownEdition()}. Run \`${command}\``;
}

/** The message of its error completes the sentence "The file …". */
export function readSupergraph(path: string): string {
  let text: string;
  try {
    text = decodeText(readFileSync(path), path);
  } catch (error) {
    throw new Error(`can't be read: ${messageOf(error)}`, { cause: error });
  }
  const misfit = misfitOf(text);
  if (misfit !== null) throw new Error(misfit);
  return text;
}

export interface ForeignSubgraph {
  name: string;
  /** Its value in the supergraph's `join__Graph` enum. */
  graph: string;
  url: string;
}

export function foreignSubgraphsIn(supergraphSdl: string): ForeignSubgraph[] {
  return [...supergraphSdl.matchAll(/(\w+)\s+@join__graph\(\s*name: "([\w-]+)",?\s+url: "([^"]*)"/g)]
    .map(([, graph = '', name = '', url = '']) => ({ graph, name, url }))
    .filter(({ name }) => name !== TOLLGRAPH);
}
