import { SCOPES } from '../../platform/access/caller.js';
import { ADMIN_KEY } from '../support/server.js';

/** One of each kind of caller. `is` lists the words by which the files in `areas/` admit it. */
export async function everyCaller(server) {
  return [
    { name: 'anonymous', token: null, is: [] },
    { name: "acme's admin", token: await server.token('user_admin_acme'), is: ['user', 'admin'] },
    { name: "acme's member", token: await server.token('user_member_acme'), is: ['user', 'member'] },
    { name: "another company's admin", token: await server.token('user_admin_other'), is: ['user'] },
    { name: 'the admin key', token: ADMIN_KEY, is: [...SCOPES] },
  ];
}
