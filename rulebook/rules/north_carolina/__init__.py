"""North Carolina 15A NCAC 02D .0963, fiberglass boat manufacturing materials."""
