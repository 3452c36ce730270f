import { namesNobody, ownParties } from '../gateway/auth/token-parties.js';
import { foreignSettings, settingsOfSubgraph } from '../gateway/foreign/settings.js';
import { foreignSubgraphsIn } from '../gateway/foreign/supergraph-file.js';
import { gatewaySettings } from '../gateway/settings.js';
import { type Environment, type SettingGroup, Settings } from '../platform/config/settings.js';
import { closestWord } from '../platform/pricing/document/suggest.js';
import { gather } from '../platform/subgraph/module.js';
import { modules } from './app.js';
import { settingsOf } from './split.js';

/** Kubernetes sets these by itself for each service whose name starts with `tollgraph`. */
const SERVICE_LINK = /_(SERVICE_(HOST|PORT)\w*|PORT_\d+_(TCP|UDP)\w*)$/;

/** One for each variable that looks like a setting and is none. */
export function unknownNameWarnings(environment: Environment): string[] {
  const groups = [...settingsOf('gateway'), ...gather(modules, 'settings'), ...subgraphSettings(environment)];
  const known = groups.flatMap((group) => Object.values(group).map(({ variable }) => variable));
  return Object.entries(environment).flatMap(([name, value]) => {
    if (!value || known.includes(name) || SERVICE_LINK.test(name) || value.startsWith('tcp://')) return [];
    const isOurs = /^TOLLGRAPH[_-]/i.test(name);
    const meant =
      closestWord(name, known) ?? known.find((variable) => variable === name.slice('TOLLGRAPH_'.length));
    // Other programs have short names that are close to ours by chance.
    if (!isOurs && !meant?.startsWith('TOLLGRAPH_')) return [];
    return `${name} is not a setting, so it is ignored.${meant ? ` Did you mean ${meant}?` : ''}`;
  });
}

/** The settings that are named after a team's subgraphs. */
function subgraphSettings(environment: Environment): SettingGroup[] {
  try {
    const { supergraphSdl = '' } = new Settings(environment).read(foreignSettings);
    return foreignSubgraphsIn(supergraphSdl).map(({ name }) => settingsOfSubgraph(name));
  } catch {
    // The check of the settings says what is wrong with the file.
    return [];
  }
}

export function tokenWarning(settings: Settings): string | null {
  return settings.has(gatewaySettings.jwtIssuer) && namesNobody(ownParties(settings))
    ? "Nothing says whom tokens must be for, so the issuer's other applications can act as your users. Set TOLLGRAPH_ALLOWED_ORIGINS for Clerk, or else TOLLGRAPH_JWT_AUDIENCE or TOLLGRAPH_JWT_CLIENTS."
    : null;
}
