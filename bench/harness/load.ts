import autocannon from 'autocannon';

export interface Call {
  path: string;
  headers: Record<string, string>;
  body: string;
  /** Every response is held to this. */
  isRight(status: number, body: string): boolean;
}

export interface Load {
  url: string;
  next(): Call;
  connections: number;
  /** The most calls a second. By default, as many as are answered. */
  rate?: number;
}

/** Keeps the connections busy for a while, and gives the number of answers and the seconds that they took. */
export async function applyLoad(
  load: Load,
  until: { duration: number } | { amount: number },
): Promise<{ answers: number; seconds: number }> {
  let answers = 0;
  let wrong: string | undefined;
  const startedAt = performance.now();
  let lastAnswerAt = startedAt;
  const { errors } = await autocannon({
    url: load.url,
    connections: Math.min(load.connections, 'amount' in until ? until.amount : Infinity),
    timeout: 60,
    sampleInt: 100,
    ...until,
    ...(load.rate !== undefined && { overallRate: load.rate }),
    requests: [
      {
        setupRequest(request, context) {
          const call = load.next();
          Object.assign(context, { call });
          return { ...request, method: 'POST', path: call.path, headers: call.headers, body: call.body };
        },
        onResponse(status, body, context) {
          answers++;
          lastAnswerAt = performance.now();
          if (!(context as { call: Call }).call.isRight(status, body))
            wrong ??= `${status} ${body.slice(0, 1000)}`;
        },
      },
    ],
  });
  if (wrong !== undefined || errors > 0)
    throw new Error(`${load.url} answered wrongly: ${wrong ?? `${errors} connection errors`}`);
  return { answers, seconds: (lastAnswerAt - startedAt) / 1000 };
}

export async function send(url: string, { path, headers, body, ...call }: Call): Promise<string> {
  const response = await fetch(url + path, { method: 'POST', headers, body });
  const text = await response.text();
  if (!call.isRight(response.status, text))
    throw new Error(`${url} answered wrongly: ${response.status} ${text.slice(0, 1000)}`);
  return text;
}
