import { WebSocket } from 'ws';

const BLANK = '"type":"next","payload":{}}';

/**
 * graphql-ws can only `JSON.stringify` a result, which would parse every `JsonText` in it. So it is
 * given a blank one, and the socket fills in the text.
 */
export class ResultSocket extends WebSocket {
  private readonly results: string[] = [];

  blankFor(resultText: string): Record<string, never> {
    this.results.push(resultText);
    return {};
  }

  override send(message: string, done?: object): void {
    const filled = message.endsWith(BLANK) && `${message.slice(0, -3)}${this.results.shift()}}`;
    super.send(filled || message, done as () => void);
  }
}
