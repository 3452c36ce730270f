import { RequestError } from '../errors.js';
import { type Caller, hasScope, type Scope } from './caller.js';

/** Who may use a root field at all. Which objects they then see is decided where each is loaded. */
export interface AccessRule {
  /** Completes the sentence "This needs …". */
  needs: string;
  admits(caller: Caller): boolean;
}

export const anyone: AccessRule = { needs: 'nothing', admits: () => true };

/** For calls between Tollgraph's own parts. */
export const system: AccessRule = { needs: 'Tollgraph itself', admits: (caller) => caller.kind === 'system' };

/** A backend with any one of the scopes. */
export function backend(...scopes: Scope[]): AccessRule {
  return {
    needs: `a backend key with the scope ${scopes.join(' or ')}`,
    admits: (caller) => scopes.some((scope) => hasScope(caller, scope)),
  };
}

export function userOr(...scopes: Scope[]): AccessRule {
  return widened(backend(...scopes), 'a user token', ['user']);
}

/** A user or a portal token, for what is their own, or a backend with any one of the scopes. */
export function customerOr(...scopes: Scope[]): AccessRule {
  return widened(backend(...scopes), 'a user token, a portal token', ['user', 'customer']);
}

function widened(rule: AccessRule, credentials: string, kinds: Caller['kind'][]): AccessRule {
  return {
    needs: `${credentials} or ${rule.needs}`,
    admits: (caller) => kinds.includes(caller.kind) || rule.admits(caller),
  };
}

export function enforce(rule: AccessRule, caller: Caller, action: string): void {
  if (rule.admits(caller)) return;
  throw new RequestError(
    caller.kind === 'anonymous' ? 'UNAUTHENTICATED' : 'FORBIDDEN',
    `${action} needs ${rule.needs}.`,
  );
}
