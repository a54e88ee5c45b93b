# SPDX-License-Identifier: GPL-2.0-only
"""The code behind panel-setup, and the device-tree rules that it shares with the checks."""
