# What Swatch sells. A picture costs five credits.
# With no Stripe key, `tollgraph dev` makes up the prices named in `soldAs`, and sells them on a test page.

meters:
  - { slug: pictures, name: Pictures, eventType: picture, aggregation: COUNT }

features:
  - { key: pictures, name: Pictures, meterSlug: pictures }
  - { key: credits, name: Credits, pays: [{ featureKey: pictures, cost: 5 }] }
  - { key: api, name: API access }

plans:
  - key: free
    name: Free
    description: For trying it out.
    default: true
    currency: USD
    billingCadence: P1M
    phases:
      - key: default
        name: Monthly
        rateCards:
          - key: credits
            name: 15 credits a month
            featureKey: credits
            entitlementTemplate: { type: metered, issueAfterReset: 15 }

  - key: pro
    name: Pro
    description: For daily work.
    currency: USD
    billingCadence: P1M
    soldAs:
      - { provider: stripe, externalId: price_pro_monthly, checkout: true }
      - { provider: stripe, externalId: price_pro_yearly, checkout: true }
    phases:
      - key: default
        name: Monthly
        rateCards:
          - { key: base, name: Pro, billingCadence: P1M, price: { type: flat, amount: 19 } }
          - key: credits
            name: 500 credits a month
            featureKey: credits
            entitlementTemplate: { type: metered, issueAfterReset: 500 }
          - { key: api, name: API access, featureKey: api, entitlementTemplate: { type: boolean } }

  - key: team
    name: Team
    description: One balance for everyone.
    currency: USD
    billingCadence: P1M
    soldAs:
      - { provider: stripe, externalId: price_team_monthly, checkout: true }
      - { provider: stripe, externalId: price_team_yearly, checkout: true }
    phases:
      - key: default
        name: Monthly
        rateCards:
          - { key: seat, name: Seat, perSeat: true, billingCadence: P1M, price: { type: flat, amount: 29 } }
          - key: credits
            name: 1,000 credits a month
            featureKey: credits
            perSeat: true
            entitlementTemplate: { type: metered, issueAfterReset: 1000 }
          - { key: api, name: API access, featureKey: api, entitlementTemplate: { type: boolean } }

packs:
  - key: credits_200
    name: 200 credits
    featureKey: credits
    amount: 200
    soldAs: [{ provider: stripe, externalId: price_credits_200, checkout: true }]
