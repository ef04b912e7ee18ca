import type { Delivery, DeliveryStatus, Subscription, SubscriptionFields } from "@longline/core";

interface DeliveryQuery {
  jobId?: string;
  subscriptionId?: string;
  status?: DeliveryStatus;
  /** Only those after this `sequence`. */
  after?: number;
  limit: number;
}

/** Standing subscriptions and the delivery log. An id that is malformed or another team's is `not_found`. */
export interface Webhooks {
  /** Throws `url_blocked` for a receiver that the guard refuses, and `conflict` at the team's limit. */
  subscribe(teamId: string, fields: SubscriptionFields): Promise<Subscription>;
  subscriptions(teamId: string): Promise<Subscription[]>;
  /** A change also applies to events that are still pending. Deactivating gives those up. */
  updateSubscription(teamId: string, id: string, changes: Partial<SubscriptionFields>): Promise<Subscription>;
  unsubscribe(teamId: string, id: string): Promise<void>;

  /** Oldest first. */
  deliveries(teamId: string, query: DeliveryQuery): Promise<Delivery[]>;
  delivery(teamId: string, id: string): Promise<Delivery>;
  /** Sends one delivery again, whatever its status, under the same id. */
  replay(teamId: string, id: string): Promise<void>;
  /** Sends all of a job's failed deliveries again, in order. Those of a webhook that takes no more are left. */
  replayFailed(teamId: string, jobId: string): Promise<{ replayed: number; leftSome: boolean }>;

  /** Signs the team's webhooks that have no secret of their own. */
  signingSecret(teamId: string): Promise<string>;
}
