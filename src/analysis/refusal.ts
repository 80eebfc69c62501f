/** Why a question about a problem has no answer, in a sentence. */
export interface Refusal {
  refusal: string;
}
