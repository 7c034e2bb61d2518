/* SPDX-License-Identifier: Apache-2.0 */

/* The shell's command afh. */

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include <zephyr/shell/shell.h>

#include "afh_internal.h"

/* Not every build prints 64 bits at once. */
static void print_map(const struct shell *shell, const char *name, afh_map map)
{
	shell_print(shell, "%s: %02x%08x, %d channels", name, (unsigned int)(map >> 32),
		    (unsigned int)(uint32_t)map, afh_map_size(map));
}

static int show_status(const struct shell *shell, size_t argc, char **argv)
{
	struct bt_afh_status status;

	ARG_UNUSED(argc);
	ARG_UNUSED(argv);
	bt_afh_get_status(&status);
	shell_print(shell, "policy: %s, %s", AFH_POLICY.id, status.is_enabled ? "on" : "off");
	shell_print(shell, "links: %u%s", (unsigned int)status.links,
		    status.links > 0 && !status.has_reports ? ", without QoS reports" : "");
	print_map(shell, "map", status.map);
	print_map(shell, "allowed", status.allowed_channels);
	shell_print(shell, "packets: %u acknowledged of %u", (unsigned int)status.acknowledged,
		    (unsigned int)status.transmitted);
	shell_print(shell, "updates: %u, and %u refused", (unsigned int)status.updates,
		    (unsigned int)status.refused_updates);
	shell_print(shell, "dropped reports: %u", (unsigned int)status.dropped_reports);
	return 0;
}

static int switch_policy(const struct shell *shell, size_t argc, char **argv)
{
	ARG_UNUSED(shell);
	ARG_UNUSED(argc);
	bt_afh_set_enabled(strcmp(argv[0], "on") == 0);
	return 0;
}

/* Moves the text on. What is no number up to 36 gives a larger one. */
static unsigned long read_number(char **text)
{
	return isdigit((unsigned char)**text) ? strtoul(*text, text, 10) : AFH_CHANNEL_COUNT;
}

/* Reads "none", or numbers and ranges such as 0-10,22. */
static bool read_ranges(char *text, afh_map *numbers)
{
	*numbers = 0;
	if (strcmp(text, "none") == 0) {
		return true;
	}
	for (;; text++) {
		const unsigned long first = read_number(&text);
		unsigned long last = first;

		if (*text == '-') {
			text++;
			last = read_number(&text);
		}
		if (first > last || last >= AFH_CHANNEL_COUNT) {
			return false;
		}
		*numbers |= AFH_CHANNEL(last + 1) - AFH_CHANNEL(first);
		if (*text != ',') {
			return *text == '\0';
		}
	}
}

static int explain(const struct shell *shell, int err, const char *expected)
{
	if (err == -ERANGE) {
		shell_error(shell, "that would leave fewer than %d channels; block fewer",
			    AFH_LINK_MIN_CHANNELS);
	} else if (err != 0) {
		shell_error(shell, "write %s, or none", expected);
	}
	return err;
}

static int block_channels(const struct shell *shell, size_t argc, char **argv)
{
	afh_map channels;

	ARG_UNUSED(argc);
	return explain(shell,
		       read_ranges(argv[1], &channels) ? bt_afh_block_channels(channels) : -EINVAL,
		       "data channels from 0 to 36, such as 0-10,22");
}

static int block_wifi_channels(const struct shell *shell, size_t argc, char **argv)
{
	afh_map channels;

	ARG_UNUSED(argc);
	return explain(shell,
		       read_ranges(argv[1], &channels) && channels <= UINT16_MAX
			       ? bt_afh_block_wifi_channels((uint16_t)channels)
			       : -EINVAL,
		       "Wi-Fi channels from 1 to 13, such as 1,6");
}

SHELL_STATIC_SUBCMD_SET_CREATE(
	afh_commands, SHELL_CMD_ARG(status, NULL, "Show the map and the counts", show_status, 1, 0),
	SHELL_CMD_ARG(on, NULL, "Send the policy's maps", switch_policy, 1, 0),
	SHELL_CMD_ARG(off, NULL, "Use all allowed channels", switch_policy, 1, 0),
	SHELL_CMD_ARG(block, NULL, "Block data channels: 0-10,22 or none", block_channels, 2, 0),
	SHELL_CMD_ARG(wifi, NULL, "Block Wi-Fi channels: 1,6 or none", block_wifi_channels, 2, 0),
	SHELL_SUBCMD_SET_END);

SHELL_CMD_REGISTER(afh, &afh_commands, "Adaptive frequency hopping", NULL);
