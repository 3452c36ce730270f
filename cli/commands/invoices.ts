import type { Command } from 'commander';

export function registerInvoices(_program: Command): void {}
