import { type ReactNode, StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { ApiPage } from './api-page.tsx';
import { AccountSwitcher, AuthProvider, useAuth } from './auth.tsx';
import { Billing, BillingPage, PricingPage } from './billing.tsx';
import { Studio } from './studio.tsx';

const PAGES = [
  { path: '/', title: 'Studio', Page: Studio },
  { path: '/pricing', title: 'Pricing', Page: PricingPage },
  { path: '/billing', title: 'Billing', Page: BillingPage },
  { path: '/developers', title: 'API', Page: ApiPage },
];

function App(): ReactNode {
  const { userId, orgId } = useAuth();
  const page = PAGES.find(({ path }) => path === location.pathname) ?? PAGES[0];
  return (
    <>
      <header>
        <b>Swatch</b>
        <nav>
          {PAGES.map(({ path, title }) => (
            <a key={path} href={path} aria-current={path === page.path && 'page'}>
              {title}
            </a>
          ))}
        </nav>
        <AccountSwitcher />
      </header>
      <main data-account={orgId ?? userId}>
        <h1>{page.title}</h1>
        <page.Page />
      </main>
    </>
  );
}

createRoot(document.getElementById('root') as HTMLElement).render(
  <StrictMode>
    <AuthProvider>
      <Billing>
        <App />
      </Billing>
    </AuthProvider>
  </StrictMode>,
);
