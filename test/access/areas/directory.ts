const OWN_ORGANIZATION = ['admin', 'member'];

export const rootFields = {
  'Query.viewer': 'anyone',
  'Query.user': 'user identity:read',
  'Query.session': 'user identity:read',
  'Query.organization': 'user identity:read',
  'Query.users': 'identity:read',
  'Query.sessions': 'identity:read',
  'Query.organizations': 'identity:read',
  'Query.memberships': 'identity:read',
  'Query.invitations': 'identity:read',
  'Query.domains': 'identity:read',
  'Query.roles': 'identity:read',
  'Query.permissions': 'identity:read',
  'Query.waitlistEntries': 'identity:read',
  'Query.messages': 'identity:read',
  'Subscription.identityEvents': 'user identity:read',
};

export const entities = {
  'identity.User': { key: () => 'user_admin_acme', visibleTo: [...OWN_ORGANIZATION, 'identity:read'] },
  'identity.Organization': { key: () => 'org_acme', visibleTo: [...OWN_ORGANIZATION, 'identity:read'] },
  'identity.Customer': {
    key: () => 'org_acme',
    visibleTo: [...OWN_ORGANIZATION, 'portal', 'identity:read', 'billing:read'],
  },
  'identity.IdentityEvent': {
    key: (world) => world.cursorOf('session.created'),
    visibleTo: ['admin', 'identity:read'],
  },
};
