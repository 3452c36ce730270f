/** What identity has found out in an `ApiKeyVerification`, and billing needs for its entitlement. */
export interface EntitlementQuestion {
  customerKey: string;
  featureKey: string;
}

/** The entity's key. A verification is not stored, so its key carries the question itself. */
export function verificationKey(question: EntitlementQuestion | null): string {
  return question ? `${question.customerKey.length}:${question.customerKey}${question.featureKey}` : '';
}

export function questionIn(key: string): EntitlementQuestion | null {
  const [, length, keys] = /^(\d+):(.*)$/s.exec(key) ?? [];
  if (keys === undefined) return null;
  return { customerKey: keys.slice(0, Number(length)), featureKey: keys.slice(Number(length)) };
}
