import type { VNode } from 'preact';
import { experimentPath, getFile } from '../client/http.js';
import type { Experiment } from '../client/types.js';
import { DownloadButton } from '../parts/download-button.js';
import { wholeResult } from './points.js';

/** Every point, whatever the table shows. */
export function Downloads({ experiment: { id, name } }: { experiment: Experiment }): VNode {
  const csv = (): Promise<Blob> => getFile(`${experimentPath(id)}/results?format=csv`);
  const json = async (): Promise<string> => JSON.stringify(await wholeResult(id));
  return (
    <>
      <DownloadButton label="CSV" name={name} extension="csv" content={csv} />
      <DownloadButton label="JSON" name={name} extension="json" content={json} />
    </>
  );
}
