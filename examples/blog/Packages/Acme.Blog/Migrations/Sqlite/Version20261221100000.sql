-- migrate:up
CREATE TABLE `neos_flow_resourcemanagement_persistentresource` (
  `persistence_object_identifier` VARCHAR(40) NOT NULL,
  `collectionname` VARCHAR(255) NOT NULL,
  `filename` VARCHAR(255) NOT NULL,
  `filesize` NUMERIC(20,0) NOT NULL,
  `relativepublicationpath` VARCHAR(255) NOT NULL,
  `mediatype` VARCHAR(100) NOT NULL,
  `sha1` VARCHAR(40) NOT NULL,
  PRIMARY KEY (`persistence_object_identifier`)
);
CREATE INDEX `idx_7ae7543b7086083a` ON `neos_flow_resourcemanagement_persistentresource` (`sha1`);
CREATE TABLE `neos_flow_security_account` (
  `persistence_object_identifier` VARCHAR(40) NOT NULL,
  `accountidentifier` VARCHAR(255) NOT NULL,
  `authenticationprovidername` VARCHAR(255) NOT NULL,
  `credentialssource` VARCHAR(255),
  `creationdate` DATETIME NOT NULL,
  `expirationdate` DATETIME,
  `lastsuccessfulauthenticationdate` DATETIME,
  `failedauthenticationcount` INTEGER,
  `roleidentifiers` CLOB,
  PRIMARY KEY (`persistence_object_identifier`)
);
CREATE UNIQUE INDEX `flow_identity_neos_flow_security_account` ON `neos_flow_security_account` (`accountidentifier`, `authenticationprovidername`);
CREATE TABLE `acme_blog_domain_model_category` (
  `persistence_object_identifier` VARCHAR(40) NOT NULL,
  `name` VARCHAR(255) NOT NULL,
  PRIMARY KEY (`persistence_object_identifier`)
);
CREATE UNIQUE INDEX `flow_identity_acme_blog_domain_model_category` ON `acme_blog_domain_model_category` (`name`);
CREATE TABLE `acme_blog_domain_model_comment` (
  `persistence_object_identifier` VARCHAR(40) NOT NULL,
  `post` VARCHAR(40),
  `author` VARCHAR(255) NOT NULL,
  `text` CLOB NOT NULL,
  `date` DATETIME NOT NULL,
  PRIMARY KEY (`persistence_object_identifier`),
  CONSTRAINT `fk_eb4535a7d69c618e` FOREIGN KEY (`post`) REFERENCES `acme_blog_domain_model_post` (`persistence_object_identifier`)
);
CREATE INDEX `idx_eb4535a7d69c618e` ON `acme_blog_domain_model_comment` (`post`);
CREATE TABLE `acme_blog_domain_model_post` (
  `persistence_object_identifier` VARCHAR(40) NOT NULL,
  `title` VARCHAR(255) NOT NULL,
  `summary` VARCHAR(255) NOT NULL,
  `content` CLOB NOT NULL,
  `date` DATETIME NOT NULL,
  `draft` BOOLEAN NOT NULL,
  `image` VARCHAR(40),
  `category` VARCHAR(40),
  PRIMARY KEY (`persistence_object_identifier`),
  CONSTRAINT `fk_d73f3f5034b211de` FOREIGN KEY (`image`) REFERENCES `neos_flow_resourcemanagement_persistentresource` (`persistence_object_identifier`),
  CONSTRAINT `fk_f655fde241146f9b` FOREIGN KEY (`category`) REFERENCES `acme_blog_domain_model_category` (`persistence_object_identifier`)
);
CREATE INDEX `idx_d73f3f5034b211de` ON `acme_blog_domain_model_post` (`image`);
CREATE INDEX `idx_f655fde241146f9b` ON `acme_blog_domain_model_post` (`category`);
CREATE UNIQUE INDEX `flow_identity_acme_blog_domain_model_post` ON `acme_blog_domain_model_post` (`title`);
CREATE TABLE `acme_blog_domain_model_post_tags_join` (
  `blog_post` VARCHAR(40) NOT NULL,
  `blog_tag` VARCHAR(40) NOT NULL,
  PRIMARY KEY (`blog_post`, `blog_tag`),
  CONSTRAINT `fk_29a222f2f27c1348` FOREIGN KEY (`blog_post`) REFERENCES `acme_blog_domain_model_post` (`persistence_object_identifier`),
  CONSTRAINT `fk_8c480b62c3f9df19` FOREIGN KEY (`blog_tag`) REFERENCES `acme_blog_domain_model_tag` (`persistence_object_identifier`)
);
CREATE INDEX `idx_8c480b62c3f9df19` ON `acme_blog_domain_model_post_tags_join` (`blog_tag`);
CREATE TABLE `acme_blog_domain_model_tag` (
  `persistence_object_identifier` VARCHAR(40) NOT NULL,
  `name` VARCHAR(255) NOT NULL,
  PRIMARY KEY (`persistence_object_identifier`)
);
CREATE UNIQUE INDEX `flow_identity_acme_blog_domain_model_tag` ON `acme_blog_domain_model_tag` (`name`);
CREATE TABLE `neos_flow_mvc_routing_objectpathmapping` (
  `objecttype` VARCHAR(255) NOT NULL,
  `uripattern` VARCHAR(255) NOT NULL,
  `pathsegment` VARCHAR(255) NOT NULL,
  `identifier` VARCHAR(255) NOT NULL,
  PRIMARY KEY (`objecttype`, `uripattern`, `pathsegment`)
);
CREATE INDEX `idx_ed57c36b6252077e` ON `neos_flow_mvc_routing_objectpathmapping` (`identifier`, `uripattern`, `pathsegment`);

-- migrate:down
DROP TABLE `neos_flow_mvc_routing_objectpathmapping`;
DROP TABLE `acme_blog_domain_model_tag`;
DROP TABLE `acme_blog_domain_model_post_tags_join`;
DROP TABLE `acme_blog_domain_model_post`;
DROP TABLE `acme_blog_domain_model_comment`;
DROP TABLE `acme_blog_domain_model_category`;
DROP TABLE `neos_flow_security_account`;
DROP TABLE `neos_flow_resourcemanagement_persistentresource`;
