import { GraphQLError } from 'graphql';
import { refusal } from '../../../domain/errors.ts';
import { MAX_TEXT_LENGTH } from '../../../domain/text.ts';
import { pause } from '../../system/time-slices.ts';

/** Of the texts in the arguments. A field under several aliases counts each time. */
const MAX_TEXTS = 5000;
const MAX_TEXT_CHARACTERS = 200_000;
/** Of the answer. */
const MAX_VALUES = 500_000;
export const MAX_ANSWER_CHARACTERS = 16_000_000;

const count = (number: number): string => number.toLocaleString('en');

/** What one request may still take. A query's text cannot tell, since the size of each list is in the data. */
export class Budget {
  /** Set once the request has outgrown a limit. All that is left of its work is then skipped. */
  overrun: GraphQLError | null = null;
  private texts = 0;
  private textCharacters = 0;
  private values = 0;
  private answerCharacters = 0;
  private latest: Promise<unknown> | null = null;

  /** Before anything looks at the text, since names are normalised and looked up. */
  spendOnText({ length }: string, field: string): void {
    if (length > MAX_TEXT_LENGTH)
      throw refusal('textTooLong', { label: { name: field }, most: MAX_TEXT_LENGTH }, { field });
    this.textCharacters += length;
    if (++this.texts <= MAX_TEXTS && this.textCharacters <= MAX_TEXT_CHARACTERS) return;
    const most = `${count(MAX_TEXTS)} ids and other texts, of ${count(MAX_TEXT_CHARACTERS)} characters in all`;
    throw this.refuse(`The arguments of one request may have at most ${most}. Send several requests.`);
  }

  /** False once the request has outgrown a limit. Its answer is then thrown away. */
  spendOnAnswer(values: number, characters: number): boolean {
    this.values += values;
    this.answerCharacters += characters;
    if (this.overrun) return false;
    if (this.values <= MAX_VALUES && this.answerCharacters <= MAX_ANSWER_CHARACTERS) return true;
    const most = `${count(MAX_VALUES)} values and ${count(MAX_ANSWER_CHARACTERS)} characters`;
    this.refuse(`An answer may have at most ${most}. Ask for fewer items or fields.`);
    return false;
  }

  get isAnswerLarge(): boolean {
    return this.values > MAX_VALUES / 20 || this.answerCharacters > MAX_ANSWER_CHARACTERS / 20;
  }

  /** The request's lists go one after another, with other requests served between them. */
  inTurn<T>(work: () => T | Promise<T>): Promise<T> {
    const next = async (): Promise<T> => {
      await pause();
      if (this.overrun) throw this.overrun;
      return work();
    };
    const result = this.latest ? this.latest.then(next, next) : Promise.resolve(work());
    this.latest = result;
    return result;
  }

  private refuse(message: string): GraphQLError {
    // One error for all the fields that follow. With a path, graphql-js passes it on as it is.
    this.overrun ??= new GraphQLError(message, { path: [] });
    return this.overrun;
  }
}
