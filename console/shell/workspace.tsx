import { lazy, type ReactNode, Suspense, useEffect, useMemo, useState, useSyncExternalStore } from 'react';
import { createClient } from '../../client/index.js';
import { RevisionContext, SessionContext } from '../data/session.js';
import logo from '../logo.svg';
import { AuditPage } from '../pages/audit/page.js';
import { CatalogPage } from '../pages/catalog/page.js';
import { CustomerPage } from '../pages/customer/page.js';
import { CustomersPage } from '../pages/customers/page.js';
import { DeliveriesPage } from '../pages/deliveries/page.js';
import { KeysPage } from '../pages/keys/page.js';
import { NotificationsPage } from '../pages/notifications/page.js';
import { OverviewPage } from '../pages/overview/page.js';
import { Loading } from '../ui/layout.js';
import { ActivityContext, useActivity } from './activity.js';
import { Samples } from './samples.js';

const GraphiqlPage = lazy(() => import('../pages/graphiql/page.js'));

/** `detail` is what follows the section in the address. */
const SECTIONS: { path: string; title: string; render: (detail: string) => ReactNode }[] = [
  { path: 'overview', title: 'Overview', render: () => <OverviewPage /> },
  {
    path: 'customers',
    title: 'Customers',
    render: (key) => (key ? <CustomerPage key={key} customerKey={key} /> : <CustomersPage />),
  },
  { path: 'catalog', title: 'Catalog', render: () => <CatalogPage /> },
  {
    path: 'deliveries',
    title: 'Deliveries',
    render: (detail) => <DeliveriesPage key={detail} onlyFailed={detail === 'failed'} />,
  },
  { path: 'notifications', title: 'Notifications', render: () => <NotificationsPage /> },
  { path: 'keys', title: 'Keys', render: () => <KeysPage /> },
  { path: 'audit', title: 'Audit log', render: () => <AuditPage /> },
  { path: 'graphiql', title: 'GraphiQL', render: () => <GraphiqlPage /> },
];

function onHashChange(listener: () => void): () => void {
  addEventListener('hashchange', listener);
  return () => removeEventListener('hashchange', listener);
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

export function Workspace({
  apiKey,
  isDev,
  onSignOut,
}: {
  apiKey: string;
  isDev: boolean;
  onSignOut: () => void;
}): ReactNode {
  const [isLive, setLive] = useState(false);
  const session = useMemo(
    () => ({
      key: apiKey,
      isDev,
      client: createClient({ url: location.origin, token: apiKey, onConnectionChange: setLive }),
    }),
    [apiKey, isDev],
  );
  useEffect(() => () => void session.client.close(), [session]);
  const { activity, revision } = useActivity(session.client, onSignOut);
  const [, path, detail = ''] = useSyncExternalStore(onHashChange, () => location.hash).split('/');
  const current = SECTIONS.find((section) => section.path === path) ?? SECTIONS[0];

  return (
    <SessionContext value={session}>
      <div className="workspace">
        <header className="sidebar">
          <a className="brand" href="#/overview">
            <img src={logo} alt="" width={26} height={26} />
            Tollgraph
          </a>
          <nav aria-label="Sections">
            {SECTIONS.map((section) => (
              <a
                key={section.path}
                href={`#/${section.path}`}
                aria-current={section === current ? 'page' : undefined}
              >
                {section.title}
              </a>
            ))}
          </nav>
          <div className="account">
            <span className={`badge ${isLive ? 'good' : 'neutral'}`} role="status">
              {isLive ? 'Live' : 'Not live'}
            </span>
            <button className="quiet" onClick={onSignOut}>
              Sign out
            </button>
          </div>
        </header>
        <main className={current?.path}>
          {isDev && <Samples />}
          <RevisionContext value={revision}>
            <ActivityContext value={activity}>
              <Suspense fallback={<Loading />}>{current?.render(decoded(detail))}</Suspense>
            </ActivityContext>
          </RevisionContext>
        </main>
      </div>
    </SessionContext>
  );
}
