/* The tree that grammar/anb.peggy builds. */

export interface Range {
  readonly start: number;
  readonly end: number;
}

export interface Name extends Range {
  readonly kind: "name";
  readonly text: string;
}

export type Message =
  | Name
  | (Range & { readonly kind: "tuple"; readonly fields: readonly Message[] })
  | (Range & { readonly kind: "symmetric" | "asymmetric"; readonly body: Message; readonly key: Message })
  | (Range & { readonly kind: "call"; readonly name: Name; readonly args: readonly Message[] });

export interface Peer {
  readonly name: Name;
  readonly isPseudonymous: boolean;
}

export interface Transmission extends Range {
  readonly from: Peer;
  readonly arrow: string;
  readonly to: Peer;
  readonly message: Message;
  /** Only an action has them. */
  readonly guards?: readonly Guard[];
}

export interface Guard extends Range {
  readonly left: readonly Summand[];
  readonly relation: "<" | "<=" | "=" | ">=" | ">";
  readonly right: readonly Summand[];
}

export interface Summand {
  readonly isNegative: boolean;
  readonly name: Name;
}

export type GoalNode = MessageGoal | SearchedGoal;

/** The goals that only the search for runs looks at. */
export type SearchedGoal = Range & { readonly text: string } & (
    | { readonly kind: "fresh"; readonly value: Name; readonly role: Name; readonly limit: string }
    | { readonly kind: "order"; readonly keys: readonly Name[] }
    | { readonly kind: "cycles" | "strict cycles" }
  );

export type MessageGoal = Range & { readonly text: string; readonly message: Message } & (
    | ({ readonly kind: "channel" } & Transmission)
    | { readonly kind: "authentication"; readonly isWeak: boolean; readonly from: Peer; readonly to: Peer }
    | { readonly kind: "secrecy" | "guessing"; readonly peers: readonly Peer[] }
  );

export interface File {
  readonly name: Name;
  readonly types: readonly { readonly type: Name; readonly names: readonly Name[] }[];
  readonly knowledge: readonly { readonly role: Name; readonly messages: readonly Message[] }[];
  readonly differences: readonly (readonly [Message, Message])[];
  readonly actions: readonly Transmission[];
  readonly goals: readonly GoalNode[];
}
