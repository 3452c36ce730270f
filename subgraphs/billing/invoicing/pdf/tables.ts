import { integer, key } from '../../../../platform/database/columns.js';
import { defineTable } from '../../../../platform/database/table.js';

/** At most one row. It is stored so that a link works on every replica and after a restart. */
export const pdfLinkSecret = defineTable(
  'pdf_link_secret',
  { id: integer(), secret: key() },
  { primary: ['id'] },
);
