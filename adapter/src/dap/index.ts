import { readableStack } from '../files/readable-stack';
import { Adapter } from './adapter';

/** Serves one client on standard input and output, and ends the process when that client goes away. */
export function startDebugAdapter(): void {
  const adapter = new Adapter();
  const { connection } = adapter;
  const exit = (): void => {
    void adapter
      .close()
      .catch((error: Error) => connection.logFault(error.message))
      .finally(() => process.stdout.write('', () => process.exit()));
  };
  connection.on('error', ({ body }: { body: unknown }) => connection.logFault(`probe51: ${String(body)}`));
  connection.on('close', exit);
  connection.answered.listen((command) => {
    if (command === 'disconnect') exit();
  });
  process.on('uncaughtExceptionMonitor', (error) => connection.trace.record('!!', readableStack(error)));
  process.stdin.on('end', exit);
  process.stdout.on('error', exit);
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, exit);
  connection.start(process.stdin, process.stdout);
}
