/* SPDX-License-Identifier: Apache-2.0 */

/* The functions of bluetooth/afh.h that change the status, which the thread then follows. */

#include <errno.h>
#include <stdlib.h>

#include "afh_internal.h"

#define FIRST_WIFI_CHANNEL 1
#define LAST_WIFI_CHANNEL  13
#define WIFI_CHANNELS      0x3FFEU
#define WIFI_OVERLAP_MHZ   11

static afh_map blocked;
static afh_map blocked_by_wifi;

void bt_afh_get_status(struct bt_afh_status *status)
{
	K_SPINLOCK(&afh_lock) {
		*status = afh_status;
	}
}

void bt_afh_set_enabled(bool is_enabled)
{
	afh_status.is_enabled = is_enabled;
	afh_wake();
}

static int replace(afh_map *own, afh_map channels, const afh_map *other)
{
	int err = -ERANGE;

	K_SPINLOCK(&afh_lock) {
		const afh_map allowed = AFH_EXPORTED_CHANNELS & ~channels & ~*other;

		if (afh_map_size(allowed) >= AFH_LINK_MIN_CHANNELS) {
			*own = channels;
			afh_status.allowed_channels = allowed;
			err = 0;
		}
	}
	afh_wake();
	return err;
}

int bt_afh_block_channels(uint64_t channels)
{
	return channels > AFH_ALL_CHANNELS ? -EINVAL
					   : replace(&blocked, channels, &blocked_by_wifi);
}

static afh_map overlap(int wifi_channel)
{
	afh_map channels = 0;

	for (int channel = 0; channel < AFH_CHANNEL_COUNT; channel++) {
		/* An advertising channel lies between 10 and 11. */
		const int mhz = (channel <= 10 ? 2404 : 2406) + 2 * channel;

		if (abs(mhz - (2407 + 5 * wifi_channel)) <= WIFI_OVERLAP_MHZ) {
			channels |= AFH_CHANNEL(channel);
		}
	}
	return channels;
}

int bt_afh_block_wifi_channels(uint16_t wifi_channels)
{
	afh_map channels = 0;

	if ((wifi_channels & ~WIFI_CHANNELS) != 0) {
		return -EINVAL;
	}
	for (int each = FIRST_WIFI_CHANNEL; each <= LAST_WIFI_CHANNEL; each++) {
		channels |= (wifi_channels >> each & 1U) != 0 ? overlap(each) : 0;
	}
	return replace(&blocked_by_wifi, channels, &blocked);
}
