import { ApiError, refusal, UNREACHABLE, withQuery } from './http.js';
import { storedKey } from './key.js';
import type { Trace } from './types.js';

/** A file, and its path within the folder that it came in. */
export interface Chosen {
  readonly file: File;
  readonly path: string;
}

/** Uses XMLHttpRequest, since fetch cannot tell how much has gone. All the files make one trace. */
export function uploadTrace(
  files: readonly Chosen[],
  query: Record<string, string>,
  onProgress: (share: number) => void,
): Promise<Trace> {
  const form = new FormData();
  for (const { file, path } of files) form.append('file', file, path);
  return new Promise((resolve, reject) => {
    const upload = new XMLHttpRequest();
    upload.open('POST', withQuery('v1/traces', query));
    upload.setRequestHeader('Authorization', `Bearer ${storedKey()}`);
    upload.responseType = 'json';
    upload.upload.onprogress = ({ loaded, total }) => onProgress(total > 0 ? loaded / total : 1);
    upload.onerror = () =>
      reject(new ApiError(`${UNREACHABLE} Or a file has changed since it was chosen.`));
    upload.onload = () => {
      if (upload.status === 201) resolve(upload.response as Trace);
      else reject(refusal(upload.status, upload.response));
    };
    upload.send(form);
  });
}
