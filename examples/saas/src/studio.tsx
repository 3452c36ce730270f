import { type ReactNode, useState } from 'react';
import { useAuth } from './auth.tsx';
import { CreditMeter, Paywall } from './billing.tsx';

export function Studio(): ReactNode {
  const { getToken } = useAuth();
  const [pictures, setPictures] = useState<string[]>([]);
  const [problem, setProblem] = useState<string>();

  async function paint(): Promise<void> {
    const response = await fetch('/api/pictures', {
      method: 'POST',
      headers: { authorization: `Bearer ${await getToken()}` },
    });
    const { picture, error } = await response.json();
    setProblem(error);
    if (picture) setPictures((earlier) => [picture, ...earlier]);
  }

  return (
    <>
      <CreditMeter />
      <Paywall>
        <button className="action" onClick={paint}>
          Paint a picture for 5 credits
        </button>
      </Paywall>
      {problem && <p role="alert">{problem}</p>}
      <div className="pictures">
        {pictures.map((picture) => (
          <div key={picture} role="img" aria-label="A gradient" style={{ background: picture }} />
        ))}
      </div>
    </>
  );
}
