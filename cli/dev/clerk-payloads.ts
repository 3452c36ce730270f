import type { JsonObject } from '../../platform/json.js';
import { fromMinorUnits } from '../../platform/money/money.js';
import { DAY } from '../../platform/time/duration.js';
import type { Instant } from '../../platform/time/instant.js';

// Objects in the shapes that Clerk sends. Each takes the time of its last change, and any fields to replace.

export type ClerkObject = JsonObject & { id: string };

export function clerkEvent(
  type: string,
  data: JsonObject,
  at: Instant = Number(data.updated_at),
): JsonObject {
  return { object: 'event', type, instance_id: 'ins_sample', timestamp: at, data };
}

const NO_METADATA = { public_metadata: {}, private_metadata: {} };
const MESSAGE = { slug: null, data: {}, delivered_by_clerk: true };

/** The fields that Clerk always sends, for the objects that have no function of their own here. */
const USUAL_FIELDS: Record<string, JsonObject> = {
  organization_invitation: {
    email_address: 'invited@example.com',
    role: 'org:member',
    role_name: 'Member',
    inviter_id: null,
    public_inviter_data: null,
    url: null,
    expires_at: null,
    ...NO_METADATA,
  },
  organization_domain: {
    enrollment_mode: 'manual_invitation',
    affiliation_email_address: null,
    affiliation_verification: null,
    ownership_verification: null,
    verification: null,
    total_pending_invitations: 0,
    total_pending_suggestions: 0,
  },
  role: { name: 'Role', description: null, is_creator_eligible: false, permissions: [] },
  permission: { name: 'Permission', description: '', type: 'user' },
  email_address: { reserved: false, linked_to: [] },
  phone_number: { reserved: false, linked_to: [], verification: null },
  email: { ...MESSAGE, from_email_name: 'notifications' },
  sms_message: {
    ...MESSAGE,
    from_phone_number: '+15550199',
    to_phone_number: '+15550100',
    message: '',
    status: 'queued',
    created_at_ms: 0,
  },
};

export function clerkObject(object: string, id: string, at: Instant, fields: JsonObject): ClerkObject {
  return { object, id, created_at: at, updated_at: at, ...USUAL_FIELDS[object], ...fields };
}

export function clerkVerification(status: string): JsonObject {
  return { status, strategy: 'email_code', attempts: null, expire_at: null };
}

export function clerkAmount(cents: number, currency = 'USD'): JsonObject {
  const formatted = fromMinorUnits(String(cents), currency).amount;
  return {
    amount: cents,
    amount_formatted: formatted,
    currency,
    currency_symbol: currency === 'USD' ? '$' : currency,
  };
}

export function clerkUser(
  id: string,
  at: Instant,
  { email = `${id}@example.com`, ...fields }: JsonObject = {},
): ClerkObject {
  return clerkObject('user', id, at, {
    external_id: null,
    username: null,
    has_image: false,
    first_name: null,
    last_name: null,
    primary_email_address_id: `idn_${id}`,
    email_addresses: [
      clerkObject('email_address', `idn_${id}`, at, {
        email_address: email,
        verification: clerkVerification('verified'),
      }),
    ],
    primary_phone_number_id: null,
    phone_numbers: [],
    primary_web3_wallet_id: null,
    web3_wallets: [],
    passkeys: [],
    saml_accounts: [],
    enterprise_accounts: [],
    external_accounts: [],
    password_enabled: true,
    two_factor_enabled: false,
    totp_enabled: false,
    backup_code_enabled: false,
    mfa_enabled_at: null,
    mfa_disabled_at: null,
    banned: false,
    locked: false,
    lockout_expires_in_seconds: null,
    verification_attempts_remaining: null,
    delete_self_enabled: true,
    create_organization_enabled: true,
    last_sign_in_at: null,
    last_active_at: null,
    legal_accepted_at: null,
    public_metadata: {},
    private_metadata: {},
    unsafe_metadata: {},
    ...fields,
  });
}

export function clerkSession(id: string, userId: string, at: Instant, fields: JsonObject = {}): ClerkObject {
  return clerkObject('session', id, at, {
    user_id: userId,
    client_id: `client_${id}`,
    status: 'active',
    last_active_at: at,
    abandon_at: at + 30 * DAY,
    expire_at: at + 7 * DAY,
    ...fields,
  });
}

export function clerkOrganization(id: string, at: Instant, fields: JsonObject = {}): ClerkObject {
  return clerkObject('organization', id, at, {
    name: id,
    slug: id,
    has_image: false,
    max_allowed_memberships: 0,
    admin_delete_enabled: true,
    ...NO_METADATA,
    ...fields,
  });
}

export function clerkMembership(
  organization: ClerkObject,
  user: ClerkObject,
  role: string,
  at: Instant,
  fields: JsonObject = {},
): ClerkObject {
  return clerkObject('organization_membership', `orgmem_${organization.id}_${user.id}`, at, {
    role,
    permissions: role === 'org:admin' ? ['org:sys_memberships:manage'] : [],
    organization,
    public_user_data: {
      user_id: user.id,
      first_name: user.first_name,
      last_name: user.last_name,
      profile_image_url: null,
      image_url: '',
      has_image: false,
    },
    ...NO_METADATA,
    ...fields,
  });
}

/** The payer that stands for a user or an organization. */
export function clerkPayer(owner: ClerkObject): ClerkObject {
  const party =
    owner.object === 'organization'
      ? { organization_id: owner.id, organization_name: owner.name }
      : { user_id: owner.id, first_name: owner.first_name ?? '', last_name: owner.last_name ?? '' };
  const unused = {
    user_id: '',
    first_name: '',
    last_name: '',
    organization_id: '',
    organization_name: '',
    image_url: '',
  };
  return {
    object: 'commerce_payer',
    id: `cpayer_${owner.id}`,
    email: `${owner.id}@example.com`,
    ...unused,
    ...party,
  };
}

export function clerkPlan(slug: string, name: string, cents: number, fields: JsonObject = {}): ClerkObject {
  return { id: `cplan_${slug}`, slug, name, is_recurring: true, amount: cents, currency: 'USD', ...fields };
}

export function clerkItem(id: string, plan: ClerkObject, at: Instant, fields: JsonObject = {}): ClerkObject {
  return clerkObject('commerce_subscription_item', id, at, {
    status: 'active',
    is_free_trial: false,
    interval: 'month',
    period_start: at,
    period_end: at + 30 * DAY,
    plan_id: plan.id,
    plan,
    subscription_id: null,
    ...fields,
  });
}

export function clerkSubscription(
  id: string,
  payer: ClerkObject,
  items: ClerkObject[],
  at: Instant,
  fields: JsonObject = {},
): ClerkObject {
  return clerkObject('commerce_subscription', id, at, {
    status: 'active',
    active_at: at,
    canceled_at: null,
    ended_at: null,
    past_due_at: null,
    latest_payment_id: null,
    payment_source_id: null,
    payer_id: payer.id,
    payer,
    items,
    ...fields,
  });
}

/** A paid attempt at one item's price, with no tax. */
export function clerkPayment(
  id: string,
  payer: ClerkObject,
  item: ClerkObject,
  at: Instant,
  fields: JsonObject = {},
): ClerkObject {
  const amount = clerkAmount(Number((item.plan as JsonObject).amount));
  const gateway = { gateway: 'stripe', gateway_external_id: 'pm_sample', gateway_external_account_id: null };
  return clerkObject('commerce_payment_attempt', id, at, {
    instance_id: 'ins_sample',
    payment_id: `cpa_${id}`,
    invoice_id: `inv_${id}`,
    gateway_external_id: `pi_${id}`,
    billing_date: at,
    payee: {
      id: 'cpayee_sample',
      gateway_type: 'stripe',
      gateway_external_id: 'acct_sample',
      gateway_status: 'active',
    },
    statement_id: `stmt_${id}`,
    status: 'paid',
    charge_type: 'recurring',
    paid_at: at,
    failed_at: null,
    failed_reason: null,
    payer,
    payment_source: {
      id: 'cps_sample',
      ...gateway,
      status: 'active',
      payment_method: 'card',
      card_type: 'visa',
      last4: '4242',
    },
    totals: { subtotal: amount, tax_total: clerkAmount(0), grand_total: amount },
    subscription_items: [{ ...item, subscription_id: undefined }],
    ...fields,
  });
}
