"""Province folders, made from regional accounts as published or from a template."""
