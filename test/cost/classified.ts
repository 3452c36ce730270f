// The fields that have a resolver and no `@Computes`.

/** Each reads through a loader or a page, or does less work than the objects that it returns are charged for. */
export const READS = {
  ApiKey: 'consumer',
  BenefitGrant: 'customer subscription',
  BillingEvent: `account aggregationFailure benefitGrant checkout creditNote customer grant invoice
    payment purchase refund reservation seat subscription threshold`,
  BillingSubscription: 'account customer endsUnpaidAt next offerId plan previous providerDetails seats',
  Burn: 'grant',
  CatalogEvent: 'addon coupon feature key meter pack plan',
  Checkout: 'customer invoice subscription',
  Consumer: 'apiKeys bucket customer managers',
  CouponRedemption: 'customer subscription',
  CreditEntry: 'invoice',
  CreditNote: 'customer invoice lines pdfUrl taxes',
  Customer: `accounts apiKeys benefitGrants billingSettings checkouts creditBalances creditEntries
    creditNotes currentPlan invoices organization payments purchases refunds seats stripeCustomer subscriptions user`,
  Domain: 'organization',
  Entitlement: 'cost customer feature grants items reservations sources',
  EntitlementConsumePayload: 'allowed',
  EntitlementItemPayload: 'allowed',
  EntitlementReservePayload: 'allowed',
  EntitlementSource: 'purchase subscription',
  Feature: 'meter meterGroupByFilters unitCost',
  Grant: 'packKey purchase',
  IdentityEvent: `apiKey consumer domain invitation membership message organization permission role
    session user waitlistEntry`,
  Invitation: 'acceptedBy organization',
  Invoice: `availableActions collectionAt creditNotes customer description draftUntil externalIds
    nextRetryAt paymentUrl payments pdfUrl plan providerDetails quantitiesFrozenAt refunds
    sentToCustomerAt state subscription supplier validationIssues voidReason voidedAt workflow`,
  InvoiceLine: `creditedInvoice description details externalId featureKey invoiceAt managedBy
    subscription`,
  Membership: 'organization user',
  Message: 'user',
  Notification: 'customer deliveries rule',
  NotificationDelivery: 'channel',
  NotificationRule: 'channels',
  Organization: 'creator customer domains invitations memberships',
  Pack: 'feature offers',
  Payment: 'customer invoice providerMetadata refunds',
  Plan: 'offers providerOffer',
  PlanAddon: 'addon',
  PoolCost: 'feature',
  PortalToken: 'customer',
  ProviderAccount: 'customer',
  ProviderOffer: 'benefits prices',
  ProviderPendingChange: 'plan',
  Purchase: 'customer invoice payment',
  PurchaseItem: 'packKey plan',
  Query: `addon aggregationFailures apiKey apiKeyBucket apiKeyBuckets apiKeyVerification apiKeys
    auditEntries benefitGrant benefitGrants billingSubscription billingSubscriptions checkout checkouts
    clock consumer consumers couponRedemptions creditNote creditNotes currencies customer customers domains feature grant
    invitations invoices isRebuildDue latestCursor memberships messages meter notification
    notificationChannel notificationChannels notificationRule notificationRules notifications
    organization organizations payment payments permissions plan portalTokens providerAccount
    providerAccounts purchase purchases refund refunds reservation roles seat seats serviceKey serviceKeys session
    sessions syncRun syncRuns unmatchedSubscriptions usageEvents user users viewer waitlistEntries
    coupon coupons pack packs webhookDeliveries webhookDelivery`,
  RateCard: 'feature',
  Refund: 'customer invoice payment',
  Role: 'permissions',
  Seat: 'customer invoice subscription',
  Session: 'activeOrganization user',
  Subscription: 'billingEvents billingState catalogEvents identityEvents',
  SubscriptionItem: 'plan rateCard',
  SyncRun: 'changes',
  UnmatchedSubscription: 'subscription',
  UsageEvent: 'customer eventId problems',
  User: 'customer memberships sessions',
  Viewer: 'customer organization user',
};

/** Each goes through `loadEntitlement`, which charges for a check and shares it among them all. */
export const CHECKS = {
  ApiKeyVerification: 'entitlement',
  BillingEvent: 'entitlement',
  Customer: 'entitlement',
  Entitlement: 'creditPool',
  Grant: 'balance entitlement',
  Query: 'entitlement',
};
