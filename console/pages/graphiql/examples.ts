export const EXAMPLES = [
  `# Press the run button, or Ctrl-Enter.
# The other tabs hold more examples.
query Customers {
  customers(first: 5) {
    nodes {
      name
      subscriptions {
        nodes { status plan { name } }
      }
      entitlements {
        featureKey
        hasAccess
        balance
      }
    }
  }
}`,
  `# Run this and leave it open.
# Each event appears as it happens.
subscription LiveEvents {
  billingEvents {
    type
    customer { name }
    subscription { status plan { name } }
  }
}`,
  `query Price {
  pricePreview(
    currency: "USD"
    quantity: 1500
    price: {
      type: TIERED
      mode: GRADUATED
      tiers: [
        { upToAmount: 1000, unitPrice: "0.04" }
        { unitPrice: "0.025" }
      ]
    }
  ) {
    total { amount }
    lines { name quantity total { amount } }
  }
}`,
];
