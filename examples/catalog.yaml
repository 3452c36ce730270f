# The catalog of a small document-processing service. `tollgraph dev` starts with it.
# Change it, then run: tollgraph catalog apply examples/catalog.yaml --dry-run

meters:
  - slug: api_requests
    name: API requests
    eventType: request
    aggregation: COUNT
    groupBy: { route: $.route, status: $.status }
  - slug: pages
    name: Pages scanned
    eventType: scan
    aggregation: SUM
    valueProperty: $.pages
    groupBy: { quality: $.quality }

features:
  - { key: api_requests, name: API requests, meterSlug: api_requests }
  - { key: pages, name: Pages scanned, meterSlug: pages }
  - { key: sso, name: Single sign-on }
  - { key: archive, name: Document archive }

addons:
  - key: extra_pages
    name: 1,000 more pages a month
    currency: USD
    instanceType: multiple
    rateCards:
      - key: pages
        name: 1,000 more pages
        featureKey: pages
        billingCadence: P1M
        price: { type: flat, amount: 15 }
        entitlementTemplate: { type: metered, issueAfterReset: 1000 }

plans:
  # Providers take the money for these three. `soldAs` names each one there.
  - key: solo
    name: Solo
    currency: USD
    billingCadence: P1M
    soldAs: [{ provider: clerk, externalId: solo }]
    phases:
      - key: default
        name: Monthly
        rateCards:
          - { key: base, name: Solo, billingCadence: P1M, price: { type: flat, amount: 12 } }
          - key: pages
            name: 300 pages a month
            featureKey: pages
            entitlementTemplate: { type: metered, issueAfterReset: 300 }
          - key: archive
            name: 30 days of archive
            featureKey: archive
            entitlementTemplate: { type: static, config: { days: 30 } }

  - key: team
    name: Team
    currency: USD
    billingCadence: P1M
    soldAs: [{ provider: clerk, externalId: team }, { provider: polar, externalId: prod_team }]
    addons: [{ key: extra_pages, fromPlanPhase: default, maxQuantity: 10 }]
    phases:
      - key: default
        name: Monthly
        rateCards:
          - { key: base, name: Team, billingCadence: P1M, price: { type: flat, amount: 49 } }
          - key: pages
            name: 2,000 pages a month
            featureKey: pages
            billingCadence: P1M
            entitlementTemplate: { type: metered, issueAfterReset: 2000 }
          - key: api_requests
            name: 500 API requests a day
            featureKey: api_requests
            entitlementTemplate: { type: metered, issueAfterReset: 500, usagePeriod: P1D }
          - key: archive
            name: A year of archive
            featureKey: archive
            entitlementTemplate: { type: static, config: { days: 365 } }

  - key: scale
    name: Scale
    currency: USD
    billingCadence: P1M
    soldAs: [{ provider: clerk, externalId: scale }, { provider: stripe, externalId: prod_scale }]
    phases:
      - key: default
        name: Monthly
        rateCards:
          - { key: base, name: Scale, billingCadence: P1M, price: { type: flat, amount: 199 } }
          - key: pages
            name: 20,000 pages a month
            featureKey: pages
            entitlementTemplate: { type: metered, issueAfterReset: 20000, isSoftLimit: true }
          - key: api_requests
            name: Unlimited API requests
            featureKey: api_requests
            entitlementTemplate: { type: boolean }
          - key: archive
            name: Ten years of archive
            featureKey: archive
            entitlementTemplate: { type: static, config: { days: 3650 } }
          - { key: sso, name: Single sign-on, featureKey: sso, entitlementTemplate: { type: boolean } }

  # Tollgraph invoices this one itself.
  - key: pay_as_you_go
    name: Pay as you go
    currency: USD
    billingCadence: P1M
    selfService: true
    phases:
      - key: trial
        name: Two weeks' trial
        duration: P2W
        rateCards:
          - key: pages
            name: 100 free pages
            featureKey: pages
            entitlementTemplate: { type: metered, issueAfterReset: 100 }
      - key: paid
        name: Monthly
        rateCards:
          - key: pages
            name: Pages scanned
            featureKey: pages
            billingCadence: P1M
            entitlementTemplate: { type: metered, isSoftLimit: true }
            price:
              type: tiered
              mode: graduated
              tiers:
                - { upToAmount: 1000, unitPrice: 0.04 }
                - { unitPrice: 0.025 }
