/* SPDX-License-Identifier: Apache-2.0 */

/* What the module changes in the portable C. afh_config.h includes it. */

#ifndef AFH_PORT_H_
#define AFH_PORT_H_

#include "afh.h"

#define AFH_MAX_LINKS CONFIG_AFH_MAX_LINKS

/* Only the thread changes it, and then starts the central afresh. */
extern afh_map afh_allowed_channels;
#define AFH_LINK_ALLOWED_CHANNELS afh_allowed_channels

void afh_on_link_event(unsigned int link, const afh_event *event);
#define AFH_ON_EVENT afh_on_link_event

#endif /* AFH_PORT_H_ */
