import type { LanguageRequests } from '@probe51/assembler';
import type { LanguageClient } from 'vscode-languageclient/node';

/** Starts the server if need be. Null also when it has failed, which its client reports by itself. */
export async function ask<Name extends keyof LanguageRequests>(
  client: LanguageClient,
  name: Name,
  params: LanguageRequests[Name]['params'],
): Promise<LanguageRequests[Name]['result'] | null> {
  return client.sendRequest<LanguageRequests[Name]['result']>(name, params).catch(() => null);
}
