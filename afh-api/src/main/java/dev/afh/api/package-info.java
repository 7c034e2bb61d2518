/** Everything a channel-map policy is written against. Start at {@link dev.afh.api.AfhPolicy}. */
@NullMarked
package dev.afh.api;

import org.jspecify.annotations.NullMarked;
