import { parse } from 'graphql';
import { JsonEndpoint } from '../../gateway/federation/post.js';
import { OWN_NAMES, TOLLGRAPH } from '../../gateway/federation/schema-files.js';
import { SECRET_HEADER } from '../../gateway/federation/settings.js';
import {
  FOREIGN_URL_RULE,
  foreignSettings,
  parseForeignUrl,
  secretOf,
  settingsOfSubgraph,
} from '../../gateway/foreign/settings.js';
import { gatewaySettings } from '../../gateway/settings.js';
import type { Settings } from '../../platform/config/settings.js';
import { messageOf } from '../../platform/errors.js';
import { readTextFile } from '../files.js';
import { problemIn, SchemaProblems } from './problems.js';
import type { TeamSubgraph } from './team-subgraph.js';

/** One `--subgraph`. Without a file, its SDL is read from the running subgraph. */
export interface Source {
  name: string;
  file: string | undefined;
  url: URL;
}

export function parseSources(specs: readonly string[]): Source[] {
  const variables = new Set<string>();
  return specs.map((spec) => {
    const [, name = '', file, address = ''] = /^([^=]*)=(?:(.+?)@)??(https?:\/\/.*)$/is.exec(spec) ?? [];
    if (address === '')
      throw new Error(
        `--subgraph ${spec} must be <name>=<file>@<url>, or <name>=<url> for one that is running.`,
      );
    if (!/^[a-z][a-z0-9]*([_-][a-z0-9]+)*$/i.test(name))
      throw new Error(
        `The subgraph name "${name}" must start with a letter, and have only letters, digits, "-" and "_".`,
      );
    if ([TOLLGRAPH, ...OWN_NAMES].includes(name.toLowerCase()))
      throw new Error(`The subgraph name "${name}" is one of Tollgraph's own. Choose another.`);
    const { variable } = settingsOfSubgraph(name).secret;
    if (variables.has(variable))
      throw new Error(`Two subgraphs have the name "${name}", or names too much alike.`);
    variables.add(variable);
    const url = parseForeignUrl(address);
    if (!url) throw new Error(`The address of the ${name} subgraph must be ${FOREIGN_URL_RULE}.`);
    return { name, file, url };
  });
}

export function parseHeaders(lines: readonly string[]): Record<string, string> {
  const entries = lines.map((line): [string, string] => {
    const [, name, value = ''] = /^([\w-]+):\s*([ -~]*)$/.exec(line) ?? [];
    if (!name) throw new Error("A --header must be written as 'name: value', in ASCII.");
    return [name.toLowerCase(), value];
  });
  return Object.fromEntries(entries);
}

export async function readSubgraph(
  source: Source,
  settings: Settings,
  headers: Record<string, string>,
): Promise<TeamSubgraph> {
  const { name, file, url } = source;
  const text = file === undefined ? await fetchSdl(source, settings, headers) : readTextFile(file);
  try {
    return { name, url: url.href, sdl: parse(text) };
  } catch (error) {
    throw new SchemaProblems([{ ...problemIn(file ?? url.href, error), subgraph: name }]);
  }
}

async function fetchSdl(
  { name, url }: Source,
  settings: Settings,
  given: Record<string, string>,
): Promise<string> {
  const knowsSecret = settings.has(settingsOfSubgraph(name).secret) || settings.has(gatewaySettings.adminKey);
  const headers = { ...(knowsSecret && { [SECRET_HEADER]: secretOf(name, settings) }), ...given };
  // Not the whole group: the supergraph that it names may be the one that is being made.
  const { timeout, maxBytes } = settings.read({
    timeout: foreignSettings.timeout,
    maxBytes: foreignSettings.replyBytes,
  });
  const endpoint = new JsonEndpoint(url, 1);
  try {
    const { status, text } = await endpoint.post('{"query":"{ _service { sdl } }"}', {
      headers,
      timeout,
      maxBytes,
    });
    const reply =
      status === 200 ? (JSON.parse(text) as { data?: { _service?: { sdl?: unknown } } } | null) : null;
    const sdl = reply?.data?._service?.sdl;
    if (typeof sdl !== 'string') throw new Error(`It answered ${status}: ${text.slice(0, 300).trim()}`);
    return sdl;
  } catch (error) {
    throw new Error(`The ${name} subgraph at ${url.href} did not give its SDL. ${messageOf(error)}`, {
      cause: error,
    });
  } finally {
    endpoint.stop();
  }
}
