# Uses the default plan, offers, seats, a credit pool, a count, packs and coupons.
meters:
  - { slug: images, eventType: image, aggregation: COUNT }
  - { slug: tokens, eventType: completion, aggregation: SUM, valueProperty: $.tokens }
  - { slug: peak, eventType: completion, aggregation: MAX, valueProperty: $.tokens }
features:
  - key: credits
    name: Crédits
    pays:
      - { featureKey: images, cost: 5 }
      - { featureKey: tokens, cost: 0.01 }
  - { key: images, name: Images, meterSlug: images }
  - { key: peak, name: Peak, meterSlug: peak }
  - { key: projects, name: Projects }
  - { key: tokens, name: Tokens, meterSlug: tokens }
plans:
  - key: free
    name: Free
    default: true
    displayOrder: 0
    billingCadence: P1M
    phases:
      - key: default
        name: Default
        rateCards:
          - key: credits
            name: Credits
            featureKey: credits
            entitlementTemplate: { type: metered, issueAfterReset: 20 }
          - key: projects
            name: Projects
            featureKey: projects
            entitlementTemplate: { type: counted, limit: 1 }
  - key: pro
    name: Pro
    displayOrder: 2
    billingCadence: P1M
    soldAs:
      - { provider: stripe, externalId: price_monthly, checkout: true }
      - { provider: stripe, externalId: price_yearly, checkout: true }
      - { provider: stripe, externalId: price_legacy }
    phases:
      - key: default
        name: Default
        rateCards:
          - key: credits
            name: Credits
            featureKey: credits
            perSeat: true
            entitlementTemplate: { type: metered, issueAfterReset: 1000 }
          - { key: projects, name: Projects, featureKey: projects, entitlementTemplate: { type: counted } }
  - key: team
    name: Team
    displayOrder: 1
    selfService: true
    billingCadence: P1M
    phases:
      - key: default
        name: Default
        rateCards:
          - {
              key: seat,
              name: Seat,
              perSeat: true,
              billingCadence: P1M,
              price: { type: flat, amount: 12.50 },
            }
          - key: credits
            name: Credits
            featureKey: credits
            perSeat: true
            billingCadence: P1M
            price: { type: unit, amount: 0.02 }
            billsOverageOnly: true
            entitlementTemplate: { type: metered, issueAfterReset: 100, isSoftLimit: true }
packs:
  - key: large
    name: 10,000 credits
    featureKey: credits
    amount: 10000
    expiresAfter: P1Y
    soldAs: [{ provider: stripe, externalId: price_pack, checkout: true }]
  - { key: small, name: Small, featureKey: credits, amount: 500, price: 4.99, currency: USD }
coupons:
  - { code: LAUNCH20, percentOff: 20, duration: repeating, periods: 3, planKeys: [team], maxRedemptions: 100 }
  - { code: TENOFF, amountOff: 10, currency: USD, duration: once, expiresAt: 2030-01-01T00:00:00Z }
