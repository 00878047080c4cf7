"""Pictures and ParaView files."""
