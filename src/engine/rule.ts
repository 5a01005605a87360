/** What every rule tells its readers. Ids are public: never rename or reuse one. */
export interface Rule {
  /** `topic/name`, in kebab case. */
  readonly id: string;
  /** One line: what becomes what. */
  readonly summary: string;
  /** A few sentences of Markdown for a bash user who is learning Nushell: why it became that. */
  readonly explanation: string;
}
