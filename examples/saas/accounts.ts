export interface Account {
  userId: string;
  orgId?: string;
  role?: 'admin' | 'member';
}

/** Whom the example can sign in as. */
export const ACCOUNTS: Record<string, Account | undefined> = {
  Personal: { userId: 'user_owner' },
  Acme: { userId: 'user_owner', orgId: 'org_acme', role: 'admin' },
  Globex: { userId: 'user_owner', orgId: 'org_globex', role: 'admin' },
  'Acme, as a member': { userId: 'user_member', orgId: 'org_acme', role: 'member' },
};
