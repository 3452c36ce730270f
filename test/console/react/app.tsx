import { StrictMode, useState } from 'react';
import {
  BillingPanel,
  Gate,
  PricingTable,
  TollgraphProvider,
  useCustomer,
} from '../../../client/react/index.js';

/** `signIn` stands for an identity provider. Tests call it as `window.signIn`. */
export function App({ url, initialState, first, viaFunction }) {
  const [{ userId, orgId = null, isLoaded = true }, setAccount] = useState(first);
  globalThis.signIn = setAccount;
  const getToken = () => globalThis.getToken();
  const auth = isLoaded ? { isLoaded, userId, orgId, getToken } : { isLoaded, getToken };
  return (
    <StrictMode>
      <TollgraphProvider
        url={url}
        initialState={initialState}
        retryDelay={() => 100}
        pricingUrl="#plans"
        {...(viaFunction ? { token: getToken } : { auth })}
      >
        <output>
          {orgId ?? userId ?? 'nobody'} <PlanName />{' '}
          <Gate feature="sso" fallback="denied" loading="loading" failed="failed">
            granted
          </Gate>
        </output>
        <BillingPanel className="panel" />
        <PricingTable className="table" highlight="pro" />
      </TollgraphProvider>
    </StrictMode>
  );
}

function PlanName() {
  return useCustomer().plan?.name ?? '-';
}
