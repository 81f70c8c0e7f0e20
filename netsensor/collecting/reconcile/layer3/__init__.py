"""Links where no neighbour table has them: from IGP adjacencies, shared subnets and eBGP sessions."""
