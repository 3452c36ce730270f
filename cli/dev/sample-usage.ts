import type { JsonObject } from '../../platform/json.js';
import { DAY, MINUTE } from '../../platform/time/duration.js';
import { formatInstant, type Instant } from '../../platform/time/instant.js';

const ROUTES = ['/scans', '/scans/:id', '/documents'];

/** How long each customer of the sample history has been at work, and how hard. */
const CUSTOMERS = [
  { subject: 'org_lighthouse', days: 42, pagesPerScan: 18, requestsPerDay: 12 },
  { subject: 'org_ovenbird', days: 31, pagesPerScan: 6, requestsPerDay: 3 },
  { subject: 'meridian', days: 21, pagesPerScan: 210, requestsPerDay: 0 },
  { subject: 'tulip', days: 16, pagesPerScan: 35, requestsPerDay: 0 },
  { subject: 'user_freelancer', days: 4, pagesPerScan: 20, requestsPerDay: 0 },
];
const SCANS_PER_DAY = 3;

/** CloudEvents for the meters of examples/catalog.yaml. Their ids are fixed, so a second run adds nothing. */
export function sampleUsage(now: Instant): JsonObject[] {
  return CUSTOMERS.flatMap(({ subject, days, pagesPerScan, requestsPerDay }) => {
    const series = (type: string, perDay: number, dataOf: (index: number) => JsonObject): JsonObject[] =>
      Array.from({ length: days * perDay }, (_, index) => ({
        specversion: '1.0',
        source: 'sample',
        id: `${subject}-${type}-${index}`,
        type,
        subject,
        time: formatInstant(now - MINUTE - (index * DAY) / perDay),
        data: dataOf(index),
      }));
    return [
      ...series('scan', SCANS_PER_DAY, (index) => ({
        pages: Math.round(pagesPerScan * (1 + 0.4 * Math.sin(index / 3.3) + 0.2 * Math.sin(index * 1.7))),
        quality: index % 4 === 0 ? 'high' : 'standard',
      })),
      ...series('request', requestsPerDay, (index) => ({
        route: ROUTES[index % ROUTES.length],
        status: index % 17 === 0 ? '500' : '200',
      })),
    ];
  });
}
