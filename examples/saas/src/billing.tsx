import { BillingPanel, Gate, PricingTable, TollgraphProvider, UsageMeter } from '@tollgraph/client/react';
import type { PropsWithChildren } from 'react';
import { useAuth } from './auth.tsx';

const url = import.meta.env.VITE_TOLLGRAPH_URL;

export const Billing = ({ children }: PropsWithChildren) => (
  <TollgraphProvider url={url} auth={useAuth()} pricingUrl="/pricing">
    {children}
  </TollgraphProvider>
);

export const PricingPage = () => <PricingTable highlight="pro" />;
export const BillingPage = () => <BillingPanel />;
export const CreditMeter = () => <UsageMeter feature="credits" />;

export const Paywall = ({ children }: PropsWithChildren) => <Gate feature="pictures">{children}</Gate>;
