"""The integer model: sites, covering rows and cuts."""
