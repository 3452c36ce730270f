import { Arg, Ctx, Field, FieldResolver, ID, Query, Resolver, Root } from 'type-graphql';
import type { Context } from '../../../../platform/subgraph/context.js';
import { doc, Internal, InternalType, maybe } from '../../../../platform/subgraph/decorators.js';
import { Invoice } from '../../records/invoices/types.js';
import { nativeOf } from '../invoice.js';
import { findPrintable } from './documents.js';
import { isGoodLink, pdfLinkOf } from './links.js';

@InternalType('PdfFile', 'A rendered document.')
class PdfFile {
  @Field(() => String, doc('A name that is safe in a header.'))
  fileName!: string;

  @Field(() => String, doc('The bytes, in base64.'))
  content!: string;
}

@Resolver(() => Invoice)
export class InvoicePdfResolver {
  @Internal()
  @Query(
    () => PdfFile,
    maybe('The document behind a signed link. Null if the link is forged or has expired.'),
  )
  async signedPdf(
    @Ctx() context: Context,
    @Arg('id', () => ID) id: string,
    @Arg('expires', () => String) expires: string,
    @Arg('signature', () => String) signature: string,
  ): Promise<PdfFile | null> {
    if (!(await isGoodLink(context, id, expires, signature))) return null;
    const content = await findPrintable(context.runtime.database.read, id);
    if (!content) return null;
    const { render } = await import('./render.js');
    return { fileName: `${content.reference}.pdf`, content: (await render(content)).toString('base64') };
  }

  @FieldResolver(
    () => String,
    maybe(
      "A short-lived link to its PDF, which needs no credential. For a mirrored invoice, the provider's own.",
    ),
  )
  pdfUrl(@Ctx() context: Context, @Root() { row }: Invoice): Promise<string> | string | null {
    if (!nativeOf(row)) return row.details.extras?.pdfUrl ?? null;
    return row.status === 'GATHERING' ? null : pdfLinkOf(context, row.id);
  }
}
