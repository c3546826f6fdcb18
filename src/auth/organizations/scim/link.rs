//! What a SCIM user means for an account.
//!
//! | The address | What happens |
//! |---|---|
//! | Has no account | One is made, and is a member, if the organization may make it |
//! | Is a member's, or is verified and at a proven domain | That account is a member |
//! | Is any other account's | Nothing, until its user accepts |
//!
//! The provider is answered alike in all three cases. It changes an account only within its proven
//! domains, or one that it made and nobody has used.

use serde_json::json;

use super::{Provisioner, people::Person};
use crate::{
    auth::{
        Error, Organization, Refusal, Result, User,
        accounts::user_changes,
        events::audit::Event,
        instance::tenant::Tx,
        memberships::{
            self, Membership,
            joining::{self, Way},
        },
        organizations::members,
        users::{
            self,
            fields::{Account, Profile},
        },
    },
    store::entities::{scim_user, user},
};
use sea_orm::{ColumnTrait, QueryFilter};

pub(super) async fn lock_account_at(tx: &Tx<'_>, email: Option<&str>) -> Result<Option<User>> {
    let Some(email) = email else { return Ok(None) };
    Ok(tx.lock::<user::Entity>(user::Column::Email, email).await?)
}

pub(super) struct Link<'a> {
    provisioner: &'a Provisioner,
    tx: &'a Tx<'a>,
    organization: &'a Organization,
}

impl<'a> Link<'a> {
    pub fn new(
        provisioner: &'a Provisioner,
        tx: &'a Tx<'a>,
        organization: &'a Organization,
    ) -> Self {
        Self { provisioner, tx, organization }
    }

    /// Brings the account in line with `person`, which is not stored yet, and sets its `user_id`.
    pub async fn follow(
        &self,
        before: Option<&Person>,
        person: &mut Person,
        profile: Profile,
    ) -> Result<()> {
        let mut linked = None;
        if let Some(id) = person.user_id {
            linked = users::try_lock(self.tx, id).await?;
        }
        let has_moved = before.is_some_and(|before| before.email != person.email);
        let is_news = person.active && (has_moved || before.is_none_or(|before| !before.active));
        // An account that nobody has used stands for its address alone.
        if let Some(user) = linked.as_ref().filter(|_| has_moved)
            && self.membership(user).await?.is_some_and(|held| held.shown_in.is_none())
        {
            self.dismiss(user).await?;
            linked = None;
        }
        let user = match linked {
            Some(user) => Some(user),
            None => self.find_or_make(person, &profile, is_news).await?,
        };
        person.user_id = user.as_ref().map(|user| user.id);
        let Some(user) = user else { return Ok(()) };
        if !person.active {
            return self.dismiss(&user).await;
        }
        let membership = match self.membership(&user).await? {
            Some(membership) => membership,
            None if self.may_return(&user, person).await? => {
                let roles = joining::usual_roles();
                match joining::add(self.tx, self.organization, &user, roles, Way::Scim).await {
                    Err(Error::Forbidden(Refusal::TooManyMemberships)) => return Ok(()),
                    added => added?,
                }
            }
            None => {
                person.user_id = None;
                return Ok(());
            }
        };
        self.update_account(user, &membership, person.email.clone().filter(|_| has_moved), profile)
            .await
    }

    async fn membership(&self, user: &User) -> Result<Option<Membership>> {
        memberships::find(self.tx, self.organization.id, user.id).await
    }

    async fn is_at_home(&self, email: Option<&str>) -> Result<bool> {
        memberships::is_at_home(self.tx, self.organization.id, email).await
    }

    /// One who has taken their account to another address meanwhile is not fetched back.
    async fn may_return(&self, user: &User, person: &Person) -> Result<bool> {
        Ok(user.email == person.email || self.is_at_home(user.email.as_deref()).await?)
    }

    /// Locked. `is_news` if the provider has only now asked for this address to be let in.
    async fn find_or_make(
        &self,
        person: &Person,
        profile: &Profile,
        is_news: bool,
    ) -> Result<Option<User>> {
        let is_at_home = self.is_at_home(person.email.as_deref()).await?;
        if let Some(user) = lock_account_at(self.tx, person.email.as_deref()).await? {
            if is_news {
                joining::forget_removal(self.tx, self.organization.id, &user).await?;
            }
            let is_within_reach =
                (is_at_home && user.email_verified) || self.membership(&user).await?.is_some();
            let others =
                self.provisioner.own::<scim_user::Entity>(scim_user::Column::OrganizationId);
            let others = others.filter(scim_user::Column::Id.ne(person.id));
            let rival = self.tx.one(others.filter(scim_user::Column::UserId.eq(user.id))).await?;
            return Ok((is_within_reach && rival.is_none()).then_some(user));
        }
        let tenant = self.tx.tenant;
        // Or anyone who can make an organization could take strangers' addresses.
        let may_make = self.organization.makes_users(tenant)
            && (is_at_home || self.organization.always_register);
        if person.email.is_none() || !person.active || !may_make {
            return Ok(None);
        }
        let account = Account {
            email: Some(person.email.clone()),
            email_verified: Some(is_at_home),
            ..Account::from(profile.clone())
        };
        let mut user = User::blank(tenant);
        account.apply(&mut user)?;
        users::insert(self.tx, &user).await?;
        Ok(Some(user))
    }

    /// Ends the membership and its grants, and nothing more.
    async fn dismiss(&self, user: &User) -> Result<()> {
        let Some(membership) = self.membership(user).await? else { return Ok(()) };
        if membership.is_owner() && !self.provisioner.may_remove_owners(self.tx).await? {
            return Err(Refusal::OrganizationOwnersOnly.into());
        }
        members::end(self.tx, self.organization, user, &membership).await?;
        let (event, details) = (Event::MembershipRemoved, json!({ "reason": "scim" }));
        memberships::record(self.tx, event, self.organization, Some(user.id), details).await
    }

    async fn update_account(
        &self,
        user: User,
        membership: &Membership,
        new_address: Option<String>,
        profile: Profile,
    ) -> Result<()> {
        let is_its_own = user.email_verified && self.is_at_home(user.email.as_deref()).await?;
        if !is_its_own && membership.shown_in.is_some() {
            return Ok(());
        }
        let mut account = Account::from(profile);
        // With a mailbox of their choosing, an admin could reset an owner's password.
        if is_its_own && !membership.is_owner() && self.is_at_home(new_address.as_deref()).await? {
            account.email = Some(new_address);
            account.email_verified = Some(true);
        }
        user_changes::apply(self.tx, user, &account, None).await?;
        Ok(())
    }
}
