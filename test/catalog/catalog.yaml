# Uses every part of the document.
meters:
  - slug: renders
    name: Renders
    eventType: render
    aggregation: SUM
    valueProperty: $.seconds
    eventFrom: 2026-01-01T00:00:00Z
    groupBy: { quality: $.quality, region: $.where.region }
  - { slug: uploads, eventType: upload, aggregation: count }
features:
  - key: renders
    name: Rendering
    meterSlug: renders
    meterGroupByFilters: { quality: high }
    advancedMeterGroupByFilters:
      region: { $or: [{ $like: eu-% }, { $in: [uk, ch] }] }
    unitCost: { type: manual, amount: 0.0004 }
  - { key: uploads, name: Uploads, meterSlug: uploads }
  - { key: limits, name: Limits }
  - { key: support, name: Café support, metadata: { rank: 1 } }
  - { key: audit, name: Audit trail }
addons:
  - key: more_uploads
    name: More uploads
    instanceType: multiple
    currency: EUR
    rateCards:
      - { key: upload_pack, name: Upload pack, billingCadence: P1M, price: { type: flat, amount: 4.5 } }
      - key: uploads
        name: Uploads
        featureKey: uploads
        billingCadence: P1M
        entitlementTemplate: { type: metered, issueAfterReset: 50 }
        discounts: { usage: { quantity: 50 } }
  - key: care
    name: Care
    instanceType: SINGLE
    currency: EUR
    rateCards:
      - key: support
        name: Support
        featureKey: support
        billingCadence: P1M
        price: { type: flat, amount: 15, paymentTerm: in_arrears }
        entitlementTemplate: { type: boolean }
plans:
  - key: studio
    name: Studio
    description: For small teams.
    metadata: { badge: popular }
    currency: eur
    billingCadence: P1M
    selfService: true
    proRatingConfig: { enabled: true, mode: prorate_prices, creditMode: time_or_quota }
    addons:
      - { key: more_uploads, fromPlanPhase: paid, maxQuantity: 5 }
      - { key: care, fromPlanPhase: trial }
    phases:
      - key: trial
        name: Trial
        duration: P2W
        rateCards:
          - key: renders
            name: Rendering
            featureKey: renders
            entitlementTemplate: { type: metered, issueAfterReset: 600, usagePeriod: P1D }
      - key: paid
        name: Paid
        rateCards:
          - {
              type: flat_fee,
              key: setup,
              name: Setup,
              billingCadence: null,
              price: { type: flat, amount: 100 },
            }
          - type: flat_fee
            key: base
            name: Base fee
            billingCadence: P1M
            price: { type: flat, amount: '40.00' }
            discounts: { percentage: { percentage: 25 } }
            taxConfig:
              { behavior: inclusive, stripe: { code: txcd_10000000 }, customInvoicing: { code: saas } }
          - key: limits
            name: Limits
            featureKey: limits
            entitlementTemplate: { type: static, config: { projects: 10, ratio: 1.50, tags: [] } }
          - type: usage_based
            key: renders
            name: Rendering
            featureKey: renders
            billingCadence: P1M
            price:
              type: tiered
              mode: graduated
              maximumAmount: 500
              tiers:
                - { unitPrice: { type: unit, amount: 0.00123456789012345678901 } }
                - {
                    upToAmount: 1000,
                    unitPrice: { type: unit, amount: 0.01 },
                    flatPrice: { type: flat, amount: 2 },
                  }
          - type: usage_based
            key: uploads
            name: Uploads
            featureKey: uploads
            billingCadence: P1M
            price: { type: package, amount: 3, quantityPerPackage: 20 }
            discounts: { usage: { quantity: 100 } }
            entitlementTemplate:
              { type: metered, issueAfterReset: 100, isSoftLimit: true, issueAfterResetPriority: 3 }
  - key: partner
    name: Partner
    private: true
    currency: JPY
    billingCadence: P1Y
    soldAs: [{ provider: clerk, externalId: pro }]
    phases:
      - key: default
        name: Default
        rateCards:
          - { key: audit, name: Audit trail, featureKey: audit, entitlementTemplate: { type: boolean } }
          - key: renders
            name: Rendering
            featureKey: renders
            billingCadence: P1M
            price: { type: dynamic, multiplier: 1.2, minimumAmount: 5000 }
